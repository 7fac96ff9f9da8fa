#!/bin/sh
# Two and three local ranks must save the very file that a single run saves.
# Usage: compare.sh MPIRUN NETREL_MPI NETREL ROAD_NETWORK
set -eu
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# Containers run as root and may have one core. The ranks talk through shared memory alone.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo

"$3" spectrum "$4" --terminals 1,10,12,18 --method spectrum --samples 1000001 \
    --save "$folder/single" >/dev/null
for ranks in 2 3; do
    # Open MPI does not free all its memory.
    ASAN_OPTIONS=detect_leaks=0 "$1" -n "$ranks" "$2" "$4" "$folder/$ranks" 1000001 1 10 12 18
    cmp "$folder/single" "$folder/$ranks"
done
