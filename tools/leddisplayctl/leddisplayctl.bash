# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# Completion for leddisplayctl. Options come from its help, and the rest from sysfs.

# Offer the lines of standard input. Not by compgen -W, which would expand a label.
_leddisplayctl_offer()
{
	local line quoted

	while IFS= read -r line; do
		printf -v quoted %q "$line"
		[[ -z $line || $quoted != "$cur"* ]] || COMPREPLY+=("$quoted")
	done
}

# _leddisplayctl_devices CLASS...: the names and labels.
_leddisplayctl_devices()
{
	local class folder

	for class; do
		for folder in /sys/class/"$class"/*; do
			[[ ! -d $folder ]] || echo "${folder##*/}"
			[[ ! -r $folder/label ]] || cat "$folder/label"
		done
	done
}

# _leddisplayctl_properties DEVICE ACCESS SUFFIX
_leddisplayctl_properties()
{
	local device name access

	# shellcheck disable=SC2162 # it is to take the backslashes out
	read device <<<"$1"
	"$program" get --describe -- "${device//[\'\"]/}" 2>/dev/null |
		while read -r name access _; do
			[[ $access != *$2* ]] || echo "$name$3"
		done
}

# _leddisplayctl_choices DEVICE PROPERTY
_leddisplayctl_choices()
{
	"$program" get --describe -- "$1" "$2" 2>/dev/null |
		awk '$3 == "enum" { for (i = 4; i <= NF; i++) print $i }'
}

# The kinds in $help, which end in commas, and the descriptions.
_leddisplayctl_scales()
{
	sed -n '/^  --scale/,/or a description/ { /,$/p }' <<<"$help" | tr -s ', ' '\n'
	compgen -G '/etc/leddisplay/*.scale' | sed 's|.*/||; s/\.scale$//'
}

# What may follow $command and the words in $operands.
_leddisplayctl_operands()
{
	case $command:${#operands[@]} in
	get:0 | set:0) _leddisplayctl_devices leddisplay leddisplay_bus ;;
	get:*) _leddisplayctl_properties "${operands[0]}" r ;;
	set:*) _leddisplayctl_properties "${operands[0]}" w = ;;
	feed:* | dots:0) _leddisplayctl_devices leddisplay ;;
	models:0) "$program" models --json | grep -o '"model":"[^"]*' | cut -d '"' -f 4 ;;
	modbus:0) printf '%s\n' read write ;;
	modbus:1 | scan:0 | setup:0) _leddisplayctl_devices leddisplay_bus ;;&
	modbus:1 | scan:0 | setup:0 | attach:0) compgen -G '/dev/tty[A-Z]*' ;;
	esac
}

_leddisplayctl()
{
	local program=$1 cur=$2 prev=$3 command=${COMP_WORDS[1]} operands=() i
	local help takes_value

	((COMP_CWORD > 1)) || command=--help
	help=$("$program" "$command" --help 2>/dev/null)
	# As in "--baud N", where the help lists the options.
	takes_value=$(grep '^  --' <<<"$help" | grep -o -- '--[a-z0-9-]* [A-Z]' | cut -d ' ' -f 1)
	takes_value="@(${takes_value//$'\n'/|})"

	COMPREPLY=()
	# Bash makes a word of each "=".
	[[ ${COMP_WORDS[COMP_CWORD]} != = ]] || cur=''
	[[ $prev != = ]] || prev=${COMP_WORDS[COMP_CWORD - 2]}
	for ((i = 2; i < COMP_CWORD; i++)); do
		# shellcheck disable=SC2053 # a pattern
		[[ ${COMP_WORDS[i]} == @(-*|=) || ${COMP_WORDS[i - 1]} == @($takes_value|=) ]] ||
			operands+=("${COMP_WORDS[i]}")
	done

	# shellcheck disable=SC2053 # a pattern
	if [[ $cur == -* ]]; then
		_leddisplayctl_offer < <(grep -o -- '--[a-z][a-z0-9-]*' <<<"$help"; echo --help)
	elif ((COMP_CWORD == 1)); then
		_leddisplayctl_offer < <(sed -n 's/^  \([a-z]\+\) .*/\1/p' <<<"$help")
	elif [[ $prev == --@(config|file|publish|copy-to) || $cur == [/.]* ]]; then
		compopt -o default 2>/dev/null
	elif [[ $prev == --format ]]; then
		_leddisplayctl_offer < <(printf '%s\n' {8,7}{N,E,O}{1,2})
	elif [[ $prev == --value-type ]]; then
		_leddisplayctl_offer < <(printf '%s\n' {,u}int {,i}{,u}long {,i}float)
	elif [[ $prev == --modbus ]]; then
		_leddisplayctl_offer < <(printf '%s\n' rtu tcp)
	elif [[ $prev == --scale ]]; then
		_leddisplayctl_offer < <(_leddisplayctl_scales)
	elif [[ $command:$prev == @(feed|scale):--input ]]; then
		_leddisplayctl_offer < <(compgen -G '/dev/tty[A-Z]*')
	elif [[ $prev == $takes_value ]]; then
		return
	elif [[ $command == set && " ${COMP_WORDS[*]:COMP_CWORD-1:2} " == *' = '* ]]; then
		_leddisplayctl_offer < <(_leddisplayctl_choices "${operands[0]}" "$prev")
	else
		_leddisplayctl_offer < <(_leddisplayctl_operands)
		[[ ${COMPREPLY[0]} != *= ]] || compopt -o nospace 2>/dev/null
	fi
}

complete -F _leddisplayctl leddisplayctl
