#!/bin/bash
# Run a command beside a one-node Slurm, which lives as long as the command does.
#
#     sudo scripts/with-slurm.sh .venv/bin/spsw study strip-study.toml --slurm
#
# Needs root and Debian's slurm-wlm. The daemons and the command share a private network
# namespace whose only interface is loopback, so nothing outside can reach them. They also share
# a process namespace, so no daemon or job outlives the command. /etc/slurm is not touched.
# Like an awkward site, it has a hidden partition and takes only short arrays.
set -euo pipefail

if [ $# -eq 0 ]; then
    echo "usage: $0 COMMAND [ARGUMENT]..." >&2
    exit 2
fi
if [ "$(id -u)" -ne 0 ] || ! command -v slurmctld ip >/dev/null; then
    echo "Run as root, after: apt-get install slurm-wlm iproute2" >&2
    exit 2
fi
if [ -z "${SPSW_SLURM_STATE:-}" ]; then
    SPSW_SLURM_STATE=$(mktemp -d)
    export SPSW_SLURM_STATE
    trap 'rm -rf "$SPSW_SLURM_STATE"' EXIT
    unshare --net --uts --pid --mount-proc --kill-child "$BASH" "$0" "$@"
    exit
fi

state=$SPSW_SLURM_STATE
chmod 755 "$state"
hostname localhost
ip link set lo up
# The resolver offers no IPv4 address while 127.0.0.1 is the only one.
ip address add 127.0.0.2/8 dev lo

export SLURM_CONF=$state/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=spsw
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
SlurmctldLogFile=$state/slurmctld.log
SlurmdLogFile=$state/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
ReturnToService=2
MaxArraySize=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=$(awk '/MemTotal/ {print int($2 / 1024)}' /proc/meminfo)
PartitionName=local Nodes=localhost Default=YES MaxTime=INFINITE State=UP
PartitionName=hidden Nodes=localhost Hidden=YES MaxTime=INFINITE State=UP
CONF

mkdir "$state/controller" "$state/node"
mungekey --create --keyfile="$state/munge.key"
munged --force --key-file="$state/munge.key" --socket="$state/munge.socket" \
    --pid-file="$state/munged.pid" --log-file="$state/munged.log" --seed-file="$state/munge.seed"
slurmctld
slurmd

for _ in $(seq 60); do
    if [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; then
        "$@"
        exit
    fi
    sleep 0.5
done
echo "Slurm did not start:" >&2
tail -n 20 "$state"/*.log >&2
exit 1
