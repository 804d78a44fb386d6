# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/leddisplay-bus.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Industrial LED displays on an RS485 line

maintainers:
  - leddisplay maintainers <maintainers@leddisplay.example.org>

description:
  The node is a child of a UART and stands for the line. Each display on the
  line is a child of it. The UART's own node describes the RS485 transceiver.

properties:
  compatible:
    const: leddisplay-bus

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

  current-speed:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 50
    maximum: 20000000
    description:
      The baud rate. By default, the factory setting of the display with the
      lowest address.

  word-format:
    $ref: /schemas/types.yaml#/definitions/string
    pattern: '^[78][NEO][12]$'
    description:
      Data bits, parity and stop bits. By default, the factory setting of the
      display with the lowest address.

  rtu-timing:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [fixed, scaled]
    default: fixed
    description:
      Whether T1.5 and T3.5 above 19200 baud are 750 and 1750 us, or stay 1.5
      and 3.5 characters.

  frame-gap-us:
    maximum: 10000000
    default: 0
    description: The least silence before a frame, if T3.5 is too short for a device.

  rx-latency-us:
    maximum: 10000000
    description:
      How late the UART may hand over received bytes. It is added to T1.5. By
      default, enough for any FIFO or USB adapter.

  response-timeout-ms:
    minimum: 1
    maximum: 60000
    default: 100
    description: How much later than the earliest possible moment a reply may come.

  retries:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    default: 2
    description: How often a request with no sound reply is repeated.

  local-echo:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [auto, 'on', 'off']
    default: auto
    description: Whether the transceiver hears what it sends.

patternProperties:
  '^display@[0-9a-f]+$':
    type: object
    additionalProperties: false
    description:
      One display. The properties with the prefix "sem," must match the
      display's menu, and default to its factory settings. Those from number-reg
      to nak describe a generic display, or override a named one. A
      field is REG[/MASK][:CODES], with a range such as 1-8 or a list such as
      0:2:3.

    properties:
      compatible:
        enum:
          - alpha
          - am03127
          - bidisp3
          - dm36b06
          - dm56a04
          - fema-b
          - generic-ascii
          - generic-modbus
          - generic-text
          - guidance-sign
          - led-485
          - led-485-ascii
          - onbon-bx
          - ranger-d
          - sem,dnc-ascii
          - sem,dnc-modbus
          - sem,ldn-ascii
          - sem,ldn-m1
          - sem,ldn-modbus
          - sem,ldn-precia
          - sem,ldn-service
          - sem,ldn-signboard
          - sem,ldn-siwarex

      reg:
        items:
          - maximum: 255
        description:
          The display's address. With Modbus it is 1 to 247, or 0 to broadcast.
          With other protocols it is 1 to 255, or 0 if frames carry none.

      label:
        description: A name of at most 63 bytes, with no slash, quote or leading dot.

      refresh-ms:
        maximum: 0x7fffffff
        description:
          How often the content is repeated or checked; 0 for never. By default
          1000, or 0 on a sign that a write blinks or wears.

      expire-ms:
        maximum: 0x7fffffff
        default: 0
        description: A text that is this old turns into dashes; 0 for never.

      expire-color:
        $ref: /schemas/types.yaml#/definitions/string
        enum: [default, red, green, yellow, keep]
        description: The colour while the text has expired. Without it, the colour is kept.

      expire-alarm:
        $ref: /schemas/types.yaml#/definitions/string
        enum: ["0", "1", keep]
        description: Likewise for the alarm output.

      expire-blink:
        $ref: /schemas/types.yaml#/definitions/string
        enum: ["0", "1", keep]
        description: Likewise for blinking.

      message-color:
        $ref: /schemas/types.yaml#/definitions/string
        enum: [default, red, green, yellow, keep]
        description: The colour while a message is shown.

      message-blink:
        $ref: /schemas/types.yaml#/definitions/string
        enum: ["0", "1", keep]
        description: Likewise for blinking.

      expire-ms-by-area:
        $ref: /schemas/types.yaml#/definitions/string
        description: The expiry of a Bidisp3's areas, as 1-2=2000:3=5000.

      expire-color-by-area:
        $ref: /schemas/types.yaml#/definitions/string
        description: Their colours while they have expired, as 1-2=red:3=yellow.

      expire-blink-by-area:
        $ref: /schemas/types.yaml#/definitions/string
        description: Likewise for blinking.

      expire-background-by-area:
        $ref: /schemas/types.yaml#/definitions/string
        description: Likewise for their backgrounds.

      area-expire-picture:
        $ref: /schemas/types.yaml#/definitions/string
        enum: ["0", keep]
        description: With 0, a guidance sign's picture goes when its text expires.

      band-expire-ms:
        maximum: 0x7fffffff
        description: The expiry of that sign's light band; 0 for never.

      band-expire-color:
        $ref: /schemas/types.yaml#/definitions/string
        enum: ["off", red, green, yellow]
        description: The colour of the whole band then. Without it, the band is off.

      scroll-step-ms:
        maximum: 0x7fffffff
        default: 0
        description: The pace of text that is too long for 7 segments; 0 refuses such text.

      digits:
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 16
        description: How many 7-segment digits the display has.

      max-write-registers:
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 5
        maximum: 123
        default: 16
        description: The most registers that a guidance sign takes in one write.

      number-reg:
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 0xffff
        description: The number's first register.

      value-type:
        $ref: /schemas/types.yaml#/definitions/string
        enum: [int, uint, long, ulong, ilong, iulong]
        description: How the registers hold the number.

      point-reg:
        $ref: /schemas/types.yaml#/definitions/string
        description: The field that takes the count of decimals.

      decimals:
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 15
        description: The count of decimals that is fixed in the display.

      sign-reg:
        $ref: /schemas/types.yaml#/definitions/string
        description: The field whose bits are set for a negative number.

      block:
        $ref: /schemas/types.yaml#/definitions/string
        description: The registers of the number's write, as REG:COUNT.

      text-reg:
        $ref: /schemas/types.yaml#/definitions/string
        description: The registers that take characters, as REG:COUNT.

      chars-per-reg:
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 2
        description: How many characters each of those holds.

      brightness-reg:
        $ref: /schemas/types.yaml#/definitions/string
        description: The field with a code for each level of brightness.

      blink-reg:
        $ref: /schemas/types.yaml#/definitions/string
        description: The field with codes for steady and blinking.

      color-reg:
        $ref: /schemas/types.yaml#/definitions/string
        description: The field with codes for red, green and yellow.

      # No type is given, since pin controllers have a string of this name.
      function:
        minimum: 6
        maximum: 16
        default: 6
        description: The Modbus function, 6 or 16, for a write of one register.

      prefix:
        $ref: /schemas/types.yaml#/definitions/string
        description: The bytes before the text; %1a to %3a stand for the address.

      suffix:
        $ref: /schemas/types.yaml#/definitions/string
        description: The bytes after the text.

      reserved:
        $ref: /schemas/types.yaml#/definitions/string
        description: Characters that the display takes for commands, and text cannot hold.

      width:
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 4096
        description:
          The length in bytes, up to 32, to which the text is padded. On an
          Onbon card, the panel's width in pixels.

      sign-column:
        type: boolean
        description: A blank or a minus stands before the padded text.

      zero-fill:
        type: boolean
        description: A number is padded with zeros, after its sign.

      char-map:
        $ref: /schemas/types.yaml#/definitions/string
        description: Pairs between colons, each a character, = and its bytes.

      frame:
        $ref: /schemas/types.yaml#/definitions/string
        description:
          The whole frame, in place of prefix and suffix. %t is the text, %c and %f
          the codes, and %k the checksum of what lies between %( and %).

      check:
        $ref: /schemas/types.yaml#/definitions/string
        description: The frame's checksum, as KIND:FORM or KIND:FORM:START.

      color-codes:
        $ref: /schemas/types.yaml#/definitions/string
        description: For red, green, yellow and perhaps default, between colons.

      blink-codes:
        $ref: /schemas/types.yaml#/definitions/string
        description: For steady and blinking, with a colon between.

      ack:
        $ref: /schemas/types.yaml#/definitions/string
        description: What the reply to a good frame starts with.

      nak:
        $ref: /schemas/types.yaml#/definitions/string
        description: What the reply to a damaged frame starts with.

      timeout-ms:
        minimum: 1
        maximum: 60000
        description: How late the reply of a text sign, or an ack, may come.

      gap-ms:
        maximum: 60000
        description: The rest that the display needs after a frame.

      num-chars:
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 128
        description: How many characters a text sign shows at once.

      erase:
        type: boolean
        description:
          Erase all that an Alpha sign holds, so that its text can change with no
          blink.

      ask-ms:
        maximum: 0x7fffffff
        default: 10000
        description:
          How often such a sign is asked whether it has lost its set-up; 0 for
          never.

      height:
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 4096
        description: The height in pixels of an Onbon card's panel.

      series:
        $ref: /schemas/types.yaml#/definitions/string
        enum: [5k, 6k]
        default: 5k
        description: That card's series.

      plain-pixels:
        type: boolean
        description: A 6k card counts pixels without being told so in each frame.

      font-size:
        $ref: /schemas/types.yaml#/definitions/string
        enum: ["16", "24", "32"]
        description: The size of the card's font that each text is to name.

      scroll-speed:
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 24
        default: 10
        description: How slowly its long texts scroll.

      sem,value-type:
        $ref: /schemas/types.yaml#/definitions/string
        enum: [int, uint, long, ulong, ilong, iulong,
               str1, str2, str3, str4, str5, str6, str7, str8]
        description: How Modbus registers hold the value (Fn18).

      sem,dp-mode:
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 8
        description:
          Points come with the text (0) or in a byte of their own (1), or one
          is fixed at that digit from the right (Fn16).

      sem,config-bytes:
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 3
        description: Frames carry CONFIGL (1), CONFIGH (2), both or neither (Fn15).

      sem,status-byte:
        type: boolean
        description: Frames carry the weighing marks (Fn17).

      sem,start-marker:
        $ref: /schemas/types.yaml#/definitions/string
        pattern: '^([0-9a-fA-F]{2}|none)$'
        description: The byte that starts a frame, in hexadecimal (Fn05).

      sem,end-marker:
        $ref: /schemas/types.yaml#/definitions/string
        pattern: '^([0-9a-fA-F]{2}|crlf)$'
        description: The byte that ends a frame, in hexadecimal (Fn06).

      sem,checksum:
        $ref: /schemas/types.yaml#/definitions/string
        enum: [none, xor0, lrc8, xor1]
        description: The frame's checksum (Fn08).

      sem,skip-chars:
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 255
        description: How many characters the display passes over before the data (Fn13).

      sem,data-chars:
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 32
        description: The fixed length of the data, or 0 for any (Fn14).

    required:
      - compatible
      - reg

    allOf:
      - if:
          properties:
            compatible:
              enum: [fema-b, generic-modbus, led-485, 'sem,ldn-m1']
        then:
          required:
            - digits
      - if:
          properties:
            compatible:
              const: generic-text
        then:
          required:
            - num-chars
      - if:
          properties:
            compatible:
              const: onbon-bx
        then:
          required:
            - width
            - height
      - if:
          properties:
            compatible:
              enum: [bidisp3, dm36b06, dm56a04, fema-b, generic-modbus, guidance-sign, led-485,
                     'sem,dnc-modbus', 'sem,ldn-m1', 'sem,ldn-modbus']
        then:
          properties:
            reg:
              items:
                - maximum: 247

required:
  - compatible
  - '#address-cells'
  - '#size-cells'

additionalProperties: false

examples:
  - |
    serial {
        displays {
            compatible = "leddisplay-bus";
            current-speed = <19200>;
            word-format = "8E1";
            #address-cells = <1>;
            #size-cells = <0>;

            display@1 {
                compatible = "sem,ldn-m1";
                reg = <1>;
                digits = <6>;
                label = "gate";
            };

            display@2 {
                compatible = "sem,ldn-modbus";
                reg = <2>;
                label = "scale";
                expire-ms = <2000>;
                sem,value-type = "long";
                sem,dp-mode = <1>;
            };
        };
    };
