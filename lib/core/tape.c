#include "core/tape.h"

static void add_tape_step(nr_tape *tape, nr_tape_step step)
{
    nr_tape_step *steps =
        nr_grow(tape->pool, tape->steps, &tape->capacity, tape->count + 1, sizeof *steps);
    if (!steps)
        return;
    tape->steps = steps;
    steps[tape->count++] = step;
    tape->needs.steps++;
}

void nr_tape_add_call(nr_tape *tape, const nr_tape_call *call)
{
    const nr_tape_call **calls = nr_grow(tape->pool, (void *)tape->calls, &tape->call_capacity,
                                         tape->call_count + 1, sizeof(void *));
    if (!calls)
        return;
    tape->calls = calls;
    add_tape_step(tape, (nr_tape_step){.chance = -1, .cell = (int32_t)tape->call_count});
    calls[tape->call_count++] = call;
    tape->needs.steps += call->steps;
    tape->needs.forward_work = NR_MAX(tape->needs.forward_work, call->forward_work);
    tape->needs.reverse_work = NR_MAX(tape->needs.reverse_work, call->reverse_work);
}

int32_t nr_tape_mix(nr_tape *tape, int32_t chance, int32_t works, int32_t fails)
{
    if (chance == NR_TAPE_ALWAYS || chance == NR_TAPE_NEVER || works == fails)
        return chance == NR_TAPE_NEVER ? fails : works;
    int32_t cell = nr_tape_cells(tape, 1);
    add_tape_step(tape, (nr_tape_step){chance, cell, works, fails});
    return cell;
}

static int32_t mix_chances(nr_tape *tape, int32_t chance, int32_t works, int32_t fails)
{
    if (chance == NR_TAPE_ALWAYS || chance == NR_TAPE_NEVER || works == fails)
        return chance == NR_TAPE_NEVER ? fails : works;
    if (works == NR_TAPE_ALWAYS && fails == NR_TAPE_NEVER)
        return chance;
    int32_t mixed = nr_tape_cells(tape, 2);
    for (int32_t side = 0; side < 2; side++)
        add_tape_step(tape, (nr_tape_step){chance, mixed + side, works + side, fails + side});
    return mixed;
}

int32_t nr_tape_series(nr_tape *tape, int32_t a, int32_t b)
{
    return mix_chances(tape, a, b, NR_TAPE_NEVER);
}

int32_t nr_tape_parallel(nr_tape *tape, int32_t a, int32_t b)
{
    return mix_chances(tape, a, NR_TAPE_ALWAYS, b);
}

void nr_tape_forward(const nr_tape *tape, nr_tape_run run)
{
    double *values = run.values, *tangents = run.derivatives;
    values[NR_TAPE_ONE] = values[NR_TAPE_NEVER + 1] = 1;
    for (size_t i = 0; i < tape->count; i++) {
        const nr_tape_step step = tape->steps[i];
        if (step.chance < 0) {
            tape->calls[step.cell]->forward(tape->calls[step.cell], run);
            continue;
        }
        double p = values[step.chance], q = values[step.chance + 1];
        values[step.cell] = p * values[step.works] + q * values[step.fails];
        if (tangents)
            tangents[step.cell] =
                p * tangents[step.works] + q * tangents[step.fails] +
                tangents[step.chance + 1] * (values[step.fails] - values[step.works]);
    }
}

void nr_tape_reverse(const nr_tape *tape, nr_tape_run run)
{
    double *values = run.values, *adjoints = run.derivatives;
    for (size_t i = tape->count; i-- > 0;) {
        const nr_tape_step step = tape->steps[i];
        if (step.chance < 0) {
            tape->calls[step.cell]->reverse(tape->calls[step.cell], run);
            continue;
        }
        double weight = adjoints[step.cell];
        adjoints[step.works] += values[step.chance] * weight;
        adjoints[step.fails] += values[step.chance + 1] * weight;
        adjoints[step.chance + 1] += weight * (values[step.fails] - values[step.works]);
    }
}
