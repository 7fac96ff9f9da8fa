#include "core/cpu.h"

#include <netrel/context.h>

int32_t nr_cpu_best_isa(void)
{
#if NR_X86_KERNELS
    __builtin_cpu_init(); /* a host may call from a constructor, before the runtime's own */
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw"))
        return NETREL_ISA_AVX512;
    if (__builtin_cpu_supports("avx2"))
        return NETREL_ISA_AVX2;
#endif
    return NETREL_ISA_PORTABLE;
}
