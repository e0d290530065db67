# SPDX-License-Identifier: GPL-2.0-only
# For hosts that are not Debian. The image holds the packages, and the checkout is mounted:
#
#   podman build -t auo-lvds .
#   podman run --rm -v "$PWD:/src:z" -v auo-lvds-cache:/root/.cache auo-lvds make demo
FROM debian:13
COPY scripts/install-packages /usr/local/bin/
RUN install-packages demo && install-packages test
WORKDIR /src
CMD ["make", "demo"]
