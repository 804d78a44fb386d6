#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Hold the binding and the Pi's parameters to the models' own tables of options,
# as "leddisplayctl models" prints them. No guest is needed.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"

ctl=$build/leddisplayctl
overlay=$build/overlays/leddisplay-uart0.dtbo
work=$build/guests/tables

if [ "${1:-}" = --build ]; then
	need device-tree-compiler gcc libc6-dev libevent-dev libgmp-dev libjson-c-dev libmodbus-dev libudev-dev pkgconf \
		python3-yaml
	project_make build/leddisplayctl overlays
	exit
fi

# compare PYTHON: run it with the tables as "models" and "options", by property.
compare()
{
	/usr/bin/python3 - "$work/models.json" "$overlay" \
		"$top/Documentation/devicetree/bindings/auxdisplay/leddisplay-bus.yaml" <<-END
		import json, subprocess, sys, yaml
		models = json.load(open(sys.argv[1]))['models']
		options = {}
		for option in sum((model['options'] for model in models), []):
		    options.setdefault(option['property'], []).append(option)
		display, = yaml.safe_load(open(sys.argv[3]))['patternProperties'].values()
		binding = display['properties']
		def parameter(name):
		    words = subprocess.check_output(['fdtget', '-t', 'bu', sys.argv[2], '/__overrides__', name])
		    return bytes(map(int, words.split()))
		def same(ours, theirs, what=''):
		    assert ours == theirs, f'{what}: the tables have {ours}, not {theirs}'
		$1
	END
}

RANGES='
for name, rows in options.items():
    theirs, kind = binding[name], rows[0]["type"]
    if kind == "number":
        same(min(row["min"] for row in rows), theirs.get("minimum", 0), name)
        same(max(row["max"] for row in rows), theirs["maximum"], name)
    if kind == "choice":
        same(set(sum((row["choices"] for row in rows), [])), set(theirs["enum"]), name)
    same(kind == "flag", theirs.get("type") == "boolean", name)
    if "default" in theirs:
        same({row.get("default") for row in rows}, {str(theirs["default"])}, name)'

CONDITIONS='
def bound(then):
    found = set()
    for rule in display["allOf"]:
        names = rule["if"]["properties"]["compatible"]
        found |= set(names.get("enum") or [names["const"]]) if then(rule["then"]) else set()
    return found
same({m["compatible"] for m in models if m["max_address"] == 247}, bound(lambda t: "properties" in t))
for name in options:
    same({m["compatible"] for m in models for o in m["options"] if o["property"] == name and o["required"]},
         bound(lambda t: name in t.get("required", [])), name)'

PARAMETERS='
for name, rows in options.items():
    target = name + {"number": ":0", "flag": "?"}.get(rows[0]["type"], "") + "\0"
    assert target.encode() in parameter(rows[0]["name"].replace("-", "_")), name
words = parameter("model").decode("latin1").split("{")[1].rstrip("}\0")
same(words, ",".join(m["model"] + ("=\x27%s\x27" % m["compatible"] if "," in m["compatible"] else "")
                     for m in models))'

names_the_valid_models()
{
	"$ctl" models ldn-m2 2>"$work/error" && return 1
	[ $? = 2 ] || return
	for model in $("$ctl" models | awk 'NR > 1 { print $1 }'); do
		grep -qE " $model( |\$)" "$work/error" || return
	done
}

mkdir -p "$work"
"$ctl" models --json >"$work/models.json"
echo 'KTAP version 1'
check "the binding has the models" compare \
	'same({model["compatible"] for model in models}, set(binding["compatible"]["enum"]))'
check "and their options" compare 'same(set(options), set(binding) - {"compatible", "reg"})'
check "with their ranges and defaults" compare "$RANGES"
check "and what each model requires" compare "$CONDITIONS"
check "the Pi's overlays have a parameter for each" compare "$PARAMETERS"
check "a wrong model is answered with all the valid ones" names_the_valid_models
check "a model's options come with range and default" \
	sh -c "'$ctl' models DNC-ascii | grep -E '^dp-mode +1 +0 to 2\$'"
finish_without_guest
