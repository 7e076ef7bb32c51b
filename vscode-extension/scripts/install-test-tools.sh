#!/usr/bin/env bash
# Installs what the end-to-end test needs on Debian, and skips what is there: Chromium from the
# system's packages, and code-server, which is a real VS Code, into .cache/.
set -euo pipefail
cd "$(dirname "$0")/.."

readonly code_server_version=4.100.3
readonly code_server_home=$PWD/.cache/code-server

install_system_packages() {
	local missing=()
	command -v chromium >/dev/null || missing+=(chromium)
	command -v rg >/dev/null || missing+=(ripgrep)
	command -v g++ >/dev/null || missing+=(g++)
	command -v make >/dev/null || missing+=(make)
	command -v python3 >/dev/null || missing+=(python3)
	[[ -d /usr/share/fonts/truetype/dejavu ]] || missing+=(fonts-dejavu-core)
	((${#missing[@]})) || return 0
	apt-get update -qq
	DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends \
		-o DPkg::Lock::Timeout=300 "${missing[@]}" >/dev/null
}

# Install scripts would download prebuilt binaries, so none runs and the native parts are built below.
npm_install() {
	npm install --ignore-scripts --no-audit --no-fund --loglevel=error "$@"
}

download_code_server() {
	rm -rf "$code_server_home"
	mkdir -p "$code_server_home"
	cd "$code_server_home"
	echo '{"private":true}' >package.json
	npm_install --save-exact "code-server@$code_server_version"
	cd node_modules/code-server/lib/vscode
	npm_install --omit=dev
	(cd extensions && npm_install --omit=dev)
}

build_code_server() {
	local node_prefix gyp module
	node_prefix=$(dirname "$(dirname "$(node -p process.execPath)")")
	gyp=$(npm root -g)/npm/node_modules/node-gyp/bin/node-gyp.js
	cd "$code_server_home"
	npm_config_nodedir=$node_prefix npm_config_build_from_source=true npm rebuild argon2
	cd node_modules/code-server/lib/vscode
	for module in @vscode/spdlog native-watchdog node-pty; do
		(cd "node_modules/$module" && node "$gyp" rebuild --nodedir="$node_prefix" --jobs=max --loglevel=error >/dev/null)
	done
	ln -sfn node_modules node_modules.asar
	mkdir -p node_modules/@vscode/ripgrep/bin
	ln -sf "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
}

# Written last, so that an interrupted install starts again.
readonly stamp=$code_server_home/installed-$code_server_version-node$(node -p process.versions.modules)

if [[ -f $stamp ]]; then
	install_system_packages
	exit
fi
install_system_packages &
system_packages=$!
(download_code_server)
wait "$system_packages"
(build_code_server)
touch "$stamp"
