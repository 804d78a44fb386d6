# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# A mosquitto with a password and TLS, for the suites of leddisplay-mqtt. Needs lib.sh.

PASSWORD='se cret#1'

# Unpacked, since installing the package would start a broker on this machine.
prepare_broker()
{
	unpack mosquitto
	cp usr/sbin/mosquitto usr/bin/mosquitto_passwd .
}

# Print the folder that has its programs.
cached_broker()
{
	# shellcheck disable=SC2046 # a list of words
	need $(apt-cache depends mosquitto | sed -n 's/^ *Depends: lib/lib/p')
	cached "mosquitto-$(own_release)" prepare_broker
}

# In the current folder: the user's password, and a certificate for localhost and broker.lan.
make_credentials()
{
	printf '%s\r\n' "$PASSWORD" >password
	quietly "$(cached_broker)/mosquitto_passwd" -b -c users displays "$PASSWORD"
	set -- openssl req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:P-256
	quietly "$@" -subj /CN=authority -keyout ca.key -out ca.crt
	quietly "$@" -subj /CN=broker -keyout broker.key -out broker.crt -CA ca.crt -CAkey ca.key \
		-addext subjectAltName=DNS:localhost,DNS:broker.lan
	quietly "$@" -subj /CN=displays -keyout own.key -out own.crt -CA ca.crt -CAkey ca.key
}

# broker_config FOLDER PORT TLS_PORT
broker_config()
{
	cat <<-END
		password_file $1/users
		listener $2 127.0.0.1
		listener $3 127.0.0.1
		certfile $1/broker.crt
		keyfile $1/broker.key
	END
}
