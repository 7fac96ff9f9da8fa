/* What the processor offers. */
#ifndef NR_CORE_CPU_H
#define NR_CORE_CPU_H

#include <stdint.h>

/* Whether this build has the x86 kernels. Windows is left out: GCC does not align its stack for
 * wide vectors there. */
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#define NR_X86_KERNELS 1
#else
#define NR_X86_KERNELS 0
#endif

/* For functions that are specialized by a constant argument. */
#if defined(__GNUC__)
#define NR_SPECIALIZED static inline __attribute__((always_inline))
#else
#define NR_SPECIALIZED static inline
#endif

/* The best netrel_isa here. Kernels use `context->settings.isa`, which is never NETREL_ISA_BEST. */
int32_t nr_cpu_best_isa(void);

#endif
