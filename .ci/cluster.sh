#!/usr/bin/env bash
# Runs shards under GNU parallel and under a one-node Slurm, and compares them with the whole run.
# Needs nonsplit on the PATH.
set -euo pipefail
script=$(cd "$(dirname "${BASH_SOURCE[0]}")/../examples/cluster" && pwd)/array.sbatch
scratch=$(mktemp -d)
daemons=()
clean_up() {
    ((${#daemons[@]} == 0)) || kill "${daemons[@]}" || true
    wait
    rm -rf "$scratch"
}
trap clean_up EXIT
cd "$scratch"

# Tries a command for up to 30 seconds.
await() {
    for _ in $(seq 150); do
        "$@" 2>/dev/null && return
        sleep 0.2
    done
    echo "cluster.sh: gave up waiting for: $*" >&2
    cat ./*.log >&2
    return 1
}

is_idle() {
    [[ $(timeout 2 sinfo --noheader --format %t) == idle ]]
}

command=(mine --n 7 --rounds 12 --top 2 --seed 5)
nonsplit "${command[@]}" --json >whole.json

parallel nonsplit "${command[@]}" --threads 1 --shard {}/4 --out by-parallel --resume ::: $(seq 0 3)
nonsplit merge by-parallel --json | cmp - whole.json
echo "GNU parallel: the merged shards equal the whole run"

# Slurm listens on the address of the host's name, which must therefore not face a network.
addresses=$(getent ahostsv4 "$(hostname)" | cut -d ' ' -f 1 | sort -u)
if [[ -z $addresses ]] || grep -qv '^127\.' <<<"$addresses"; then
    echo "cluster.sh: SKIPPED Slurm, since the host's name is not on a loopback address" >&2
    exit 0
fi

chmod 755 "$scratch"
mkdir state spool
export SLURM_CONF=$scratch/slurm.conf
{
    echo "ClusterName=local"
    echo "SlurmctldHost=localhost(127.0.0.1)"
    echo "CommunicationParameters=NoCtldInAddrAny,NoInAddrAny"
    printf '%s\n' {Slurm,Slurmd}"User=$(id -un)" "AuthInfo=socket=$scratch/munge.socket" "MailProg=/bin/true"
    printf '%s\n' "StateSaveLocation=$scratch/state" "SlurmdSpoolDir=$scratch/spool"
    printf '%s\n' "SlurmctldPidFile=$scratch/slurmctld.pid" "SlurmdPidFile=$scratch/slurmd.pid"
    printf '%s\n' "ProctrackType=proctrack/linuxproc" "SelectType=select/cons_tres" "SelectTypeParameters=CR_CPU"
    printf '%s\n' "SlurmdParameters=config_overrides" "NodeName=localhost NodeAddr=127.0.0.1 CPUs=2"
    echo "PartitionName=all Nodes=localhost Default=YES"
} >"$SLURM_CONF"

mungekey --create --keyfile "$scratch/munge.key"
munged --foreground --socket "$scratch/munge.socket" --key-file "$scratch/munge.key" --pid-file "$scratch/munged.pid" \
    --seed-file "$scratch/munge.seed" --origin 127.0.0.1 >munged.log 2>&1 &
daemons+=($!)
await test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D -N localhost >slurmd.log 2>&1 &
daemons+=($!)
await is_idle

timeout 180 sbatch --wait --array=0-3 "$script" by-slurm "${command[@]}" || {
    cat slurm-*.out ./*.log >&2
    exit 1
}
nonsplit merge by-slurm --json | cmp - whole.json
echo "Slurm: the merged shards equal the whole run"
