/* The library words its advice for a caller in C. The command shows it in terms of its options, by
 * replacing these phrases in every message. tests/cli/hints.c provokes each of them. */
#ifndef CLI_APP_HINTS_H
#define CLI_APP_HINTS_H

static const struct cli_hint {
    const char *library, *command;
} cli_hints[] = {
    {"NETREL_UNDIRECTED", "--undirected"},
    {"NETREL_FAIL_TERMINALS", "--terminals-fail"},
    {"NETREL_FAIL_LINKS | NETREL_FAIL_NODES", "--fail both"},
    {"NETREL_METHOD_AUTO", "--method auto"},
    {"NETREL_SPECTRUM_JOINT", "--joint"},
    {"give it the attributes fragility_median and fragility_sigma",
     "give it one with --fragility MEDIAN,SIGMA"},
    {"the service criterion, with sources", "the service criterion (--service), with --sources"},
    {"name fewer terminals", "name fewer (--terminals)"},
    {"unless they are dropped", "unless they are dropped (--drop)"},
    {"name its format as edgelist", "give --format edgelist"},
    {"keep those of one", "choose one with --exponential, --weibull or --lognormal"},
    {"give every group one", "give every group one (a column q in --groups, or --group-q)"},
    {"give them all one", "give one (--q)"},
    {"give the rest one, or give all the same",
     "give the rest one (--default-q), or give all the same (--q)"},
    {"give the links or the nodes a probability",
     "give the links a probability (--q or --p; --q-from or --p-from for a column), or the nodes "
     "(--node-q, which covers terminals only with --terminals-fail)"},
};

#endif
