#!/bin/sh
# One shard of a nonsplit command in each task of a Slurm job array, which must be numbered from 0 with no gaps:
#
#     sbatch --wait --array=0-7 array.sbatch shards mine --n 12 --rounds 48 --effort 8
#     nonsplit merge shards
#
# The first argument is a folder that all nodes share. On Slurm's SIGTERM a task saves what it knows and exits
# with 3, and if it is requeued it goes on from its checkpoint. `exec` lets the signal reach it.
# To repeat only some tasks, say how many there were: SHARDS=8 sbatch --array=3,5 array.sbatch …
#
#SBATCH --job-name=nonsplit
#SBATCH --cpus-per-task=1
#SBATCH --requeue
set -eu
folder=$1
shift
exec nonsplit "$@" --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
    --threads "${SLURM_CPUS_PER_TASK:-1}" --out "$folder" --resume
