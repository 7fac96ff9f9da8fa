// netrel from C++: handles in smart pointers, statuses as exceptions.
#include <netrel/netrel.h>

#include <algorithm>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace
{

struct Free {
    void operator()(netrel_context *context) const
    {
        netrel_context_free(context);
    }
    void operator()(netrel_graph *graph) const
    {
        netrel_graph_free(graph);
    }
    void operator()(netrel_criterion *criterion) const
    {
        netrel_criterion_free(criterion);
    }
    void operator()(netrel_gradient *gradient) const
    {
        netrel_gradient_free(gradient);
    }
};

template <typename T> using Owned = std::unique_ptr<T, Free>;

void check(const netrel_context *context, netrel_status status)
{
    if (status != NETREL_OK)
        throw std::runtime_error(netrel_context_error(context));
}

// Every call that makes a handle takes the context first and gives the handle last.
template <typename T, typename Function, typename... Inputs>
Owned<T> make(Function function, netrel_context *context, Inputs... inputs)
{
    T *handle = nullptr;
    check(context, function(context, inputs..., &handle));
    return Owned<T>(handle);
}

Owned<netrel_criterion> connecting(netrel_context *context, const netrel_graph *graph,
                                   const std::vector<std::string> &names)
{
    std::vector<int32_t> nodes(names.size());
    for (size_t i = 0; i < names.size(); i++)
        check(context,
              netrel_graph_find(context, graph, NETREL_NODES, names[i].c_str(), &nodes[i]));
    auto criterion = make<netrel_criterion>(netrel_criterion_new, context, NETREL_RULE_CONNECTED);
    check(context, netrel_criterion_set_terminals(context, criterion.get(), nodes.data(),
                                                  static_cast<int32_t>(nodes.size())));
    return criterion;
}

void analyse(netrel_context *context, const std::string &path)
{
    auto road = make<netrel_graph>(netrel_graph_read, context, path.c_str(), NETREL_FORMAT_AUTO);
    auto towns = connecting(context, road.get(), {"1", "10", "12", "18"});
    auto gradient =
        make<netrel_gradient>(netrel_gradient_compute, context, road.get(), towns.get(), 0);

    netrel_estimate estimate{};
    estimate.size = sizeof estimate;
    check(context, netrel_gradient_get_estimate(context, gradient.get(), &estimate));
    std::printf("reliability %.6f\n", estimate.reliability);

    const int32_t count = netrel_gradient_count(gradient.get());
    std::vector<double> birnbaum(static_cast<size_t>(count));
    check(context, netrel_gradient_get_measure(context, gradient.get(), NETREL_MEASURE_BIRNBAUM,
                                               birnbaum.data(), count));
    auto link = std::max_element(birnbaum.begin(), birnbaum.end()) - birnbaum.begin();
    std::printf("most important link %s\n",
                netrel_graph_name(road.get(), NETREL_LINKS, static_cast<int32_t>(link)));
}

} // namespace

int main(int argc, char **argv)
{
    netrel_context *context = nullptr;
    if (netrel_context_new(nullptr, &context) != NETREL_OK)
        return 1;
    const Owned<netrel_context> owner(context);
    try {
        analyse(context, std::string(argc > 1 ? argv[1] : "../networks") + "/road-book.csv");
    } catch (const std::exception &error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
