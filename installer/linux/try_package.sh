#!/usr/bin/env bash
# Install the .deb, smoke-test it as it would run aboard, and remove it again. Run as root; needs Xvfb.
# The test runs as an ordinary user, with no network and with the install folder read-only.
#
#   try_package.sh PACKAGE.deb PYTHON [arguments of smoke_test.py]     PYTHON is that of the build's environment
set -euo pipefail
package="$1" python="$2"
shift 2
smoke_test="$(dirname "$(realpath "${BASH_SOURCE[0]}")")/../smoke_test.py"
user="${SUDO_USER:-nobody}"

if [ -e /opt/shiproute ]; then
    echo "shiproute is installed already, and this would remove it." >&2
    exit 1
fi
home="$(mktemp -d)"
chown "$user" "$home"
trap 'dpkg --purge shiproute; rm -rf "$home"' EXIT
dpkg --install "$package"

unshare --net --mount sh -ec 'mount --bind -o ro /opt/shiproute /opt/shiproute; exec "$@"' sh \
    setpriv --reuid "$user" --regid "$(id -g "$user")" --clear-groups \
    env -i HOME="$home" PATH=/usr/bin:/bin LANG=C.UTF-8 \
    xvfb-run --auto-servernum --server-args "-screen 0 1366x768x24" \
    "$python" -B "$smoke_test" /usr/bin/shiproute "$@"
