// SPDX-License-Identifier: GPL-2.0-or-later
/* What each option of a value means, and which go together. */
#include <stdlib.h>
#include <string.h>

#include "buses/raw.h"
#include "common/line-settings.h"
#include "common/tcp.h"
#include "common/words.h"
#include "feed/scale-file.h"
#include "feed/value-options.h"

#define BAD_INVALID \
	"--invalid is a number that the --value-type can hold, with no --point applied, " \
	"or its bits as in 0x8000"

#define DEFAULT_EVERY_MS	500
#define MIN_EVERY_MS		10
#define MAX_EVERY_MS		(3600 * 1000)
#define MAX_HOLD_S		(7 * 24 * 3600)
/* By Modbus TCP, a server that is no gateway. */
#define OWN_UNIT		255

#define NEED_DECIMALS		"--factor and --offset need --decimals"

static char *take_register(struct source_setup *source, const char *value)
{
	char *copy = allocated(strdup(value)), *rest = copy, *error;
	long address = 0, first = 0;

	strsep(&rest, ":");
	if (!rest)
		error = format_text("--register is ADDRESS:REGISTER, as in 1:100, not '%s'", value);
	else
		error = read_number("the address", copy, 0, OWN_UNIT, &address) ?:
			read_number("the register", rest, 0, UINT16_MAX, &first);
	free(copy);
	source->tap.reg.address = address;
	source->tap.reg.first = first;
	source->polls = true;

	return error;
}

static char *take_count(struct source_setup *source, int option, const char *value)
{
	struct tap *tap = &source->tap;
	char *error = NULL;
	long number;

	switch (option) {
	case 'b':
		error = read_number("--baud", value, MIN_INPUT_BAUD, MAX_INPUT_BAUD, &number);
		source->port.baud = number;
		break;
	case 'B':
		error = read_number("--bit", value, 0, 31, &number);
		tap->reg.bit = number;
		break;
	case 'E':
		error = read_number("--every", value, MIN_EVERY_MS, MAX_EVERY_MS, &number);
		tap->every_ms = number;
		break;
	case 'H':
		error = read_number("--hold", value, 1, MAX_HOLD_S, &number);
		tap->hold_ms = error ? 0 : number * 1000LL;
		break;
	case '.':
		error = read_number("--point", value, 0, MAX_POINT, &number);
		tap->reg.point = number;
		break;
	}

	return error;
}

static char *take_checked(struct source_setup *source, int option, const char *value)
{
	struct tap *tap = &source->tap;
	char *error;

	switch (option) {
	case 'f':
		source->port.format = value;
		return is_word_format(value) ? NULL :
		       format_text("--format is " WORD_FORMATS ", not '%s'", value);
	case 'i':
		source->port.path = value;
		return !is_tcp(value) || tcp_is_well_formed(value) ? NULL :
		       format_text("--input is " TCP_FORM ", not '%s'", value);
	case 'M':
		source->modbus = is_same_text(value, "rtu") ? FORM_RTU : FORM_TCP;
		return is_same_text(value, "rtu") || is_same_text(value, "tcp") ? NULL :
		       format_text("--modbus is rtu or tcp, not '%s'", value);
	case 'R':
		return take_register(source, value);
	case 's':
		source->scale = load_scale(value, &source->described, &error);
		return source->scale ? NULL : error;
	case 'T':
		tap->reg.type = find_value_type(value);
		return tap->reg.type ? NULL :
		       format_text("--value-type is " VALUE_TYPES ", not '%s'", value);
	case 'V':
		if (tap->num_invalid == MAX_INVALID)
			return format_text("--invalid is given at most %d times", MAX_INVALID);
		tap->invalid[tap->num_invalid++] = value;
		return NULL;
	default:
		return take_count(source, option, value);
	}
}

/* With no unit and no groups, so that "1/3" and "10 %" are not half understood. */
static char *take_operand(const char **operand, const char *option, const char *value)
{
	struct amount amount;
	bool is_number;

	mpq_init(amount.exact);
	is_number = is_decimal(value) && read_amount(value, &amount) == ONE_NUMBER;
	mpq_clear(amount.exact);
	*operand = value;
	if (has_doubtful_comma(value))
		return format_text("%s: " DOUBTFUL_COMMA, option);

	return is_number ? NULL :
			   format_text("%s is a number, as in 0.25, not '%s'", option, value);
}

char *take_value_option(struct source_setup *source, struct adjustment *adjustment, int option,
			const char *value)
{
	struct tap *tap = &source->tap;
	long decimals;
	char *error;

	tap->is_partial |= option == 'a';
	tap->numbers |= option == 'N';
	tap->reg.is_input |= option == 'I';
	tap->reg.is_coil |= option == 'O';
	if (option == 'F')
		tap->field = value;
	if (option == 'L')
		source->file = value;
	if (option == 'x')
		source->command = value;

	if (option == '*')
		return take_operand(&adjustment->factor, "--factor", value);
	if (option == '+')
		return take_operand(&adjustment->offset, "--offset", value);
	if (option != 'd')
		return take_checked(source, option, value);

	error = read_number("--decimals", value, 0, MAX_DECIMALS, &decimals);
	adjustment->decimals = decimals;

	return error;
}

const char *find_number_clash(const struct tap *tap, const struct adjustment *adjustment)
{
	const struct register_setup *reg = &tap->reg;
	const struct value_type *type = reg->type ?: find_value_type("int");
	uint32_t bits;

	if (has_arithmetic(adjustment) && adjustment->decimals < 0)
		return NEED_DECIMALS;
	if (reg->is_coil && (reg->type || reg->point >= 0 || reg->bit >= 0))
		return "--coil goes with none of --value-type, --point and --bit";
	if (reg->bit >= 0 && (reg->point >= 0 || type->form == FLOAT))
		return "--bit goes with neither --point nor a float";
	if (reg->bit >= 16 * (int)type->registers)
		return "a register has the bits 0 to 15; for more, give --value-type ulong";
	if (reg->first + type->registers - 1 > UINT16_MAX)
		return "there is no register after 65535";

	/* One that the register cannot hold would never match, and so guard nothing. */
	for (size_t i = 0; i < tap->num_invalid; i++)
		if (!read_contents(type, tap->invalid[i], &bits))
			return BAD_INVALID;

	return NULL;
}

static const char *find_register_clash(const struct source_setup *source)
{
	const struct port *port = &source->port;
	unsigned int address = source->tap.reg.address;

	if (!port->path)
		return "--register needs --input, with a bus, a tty or tcp://HOST:PORT";
	if (source->scale || source->tap.field)
		return "--register goes with none of --scale and --field";
	if ((port->baud || port->format) && (is_tcp(port->path) || !strchr(port->path, '/')))
		return "with --register, --baud and --format are for a tty";
	if (port->format && *port->format != '8')
		return "Modbus needs 8 data bits";
	if (source->modbus == FORM_TCP && !is_tcp(port->path))
		return "--modbus tcp needs --input tcp://HOST:PORT";
	if (is_tcp(port->path) && source->modbus != FORM_RTU ?
	    address > MAX_ADDRESS && address != OWN_UNIT : !address || address > MAX_ADDRESS)
		return "the address is 1 to 247; by Modbus TCP also 0 or 255";

	return NULL;
}

static const char *find_stray_option(const struct source_setup *source)
{
	const struct register_setup *reg = &source->tap.reg;

	if (reg->type || reg->point >= 0 || reg->is_input)
		return "--value-type, --point and --input-register are for --register";
	if (reg->bit >= 0 || reg->is_coil || source->modbus)
		return "--bit, --coil and --modbus are for --register";
	if (source->tap.every_ms && !source->file)
		return "--every is for --register or --file";
	if (is_tcp(source->port.path) && source->port.baud)
		return "the speed of a converter is set in the converter, not by --baud";

	return NULL;
}

const char *find_value_clash(const struct source_setup *source, const struct adjustment *adjustment)
{
	const struct port *port = &source->port;
	const struct tap *tap = &source->tap;

	if (source->scale && (tap->field || tap->numbers || tap->num_invalid || source->file))
		return "--scale goes with none of --field, --numbers, --invalid and --file";
	if (!!port->path + !!source->command + !!source->file > 1)
		return "a value has one source: --input, --exec or --file";
	if (!port->path && (port->baud || port->format))
		return "--baud and --format are for the port of --input";
	if (tap->is_partial && (!tap->field || source->file))
		return "--partial is for the lines of --field, and not for a file";
	if (has_arithmetic(adjustment) && adjustment->decimals < 0)
		return NEED_DECIMALS;
	if (!source->polls)
		return find_stray_option(source);

	return find_register_clash(source) ?: find_number_clash(tap, adjustment);
}

static const struct source_kind *choose_kind(const struct source_setup *source)
{
	if (source->polls)
		return &register_kind;
	if (source->port.path)
		return is_tcp(source->port.path) ? &converter_kind : &serial_kind;
	if (source->file)
		return &file_kind;

	return source->command ? &command_kind : &pipe_kind;
}

void finish_source(struct source_setup *source)
{
	const struct scale_kind *scale = source->scale;
	struct port *port = &source->port;
	struct tap *tap = &source->tap;

	source->kind = choose_kind(source);
	tap->reg.type = tap->reg.type ?: find_value_type("int");
	tap->reg.point = tap->reg.point < 0 ? 0 : tap->reg.point;
	tap->every_ms = tap->every_ms ?: DEFAULT_EVERY_MS;
	tap->holds_from_modification = source->file && tap->hold_ms && tap->hold_ms < FOREVER_MS;

	/* The kind gives the line that the options do not. */
	if (port->path && scale) {
		port->baud = port->baud ?: scale->baud;
		if (!port->format && *scale->format)
			port->format = scale->format;
	}
}
