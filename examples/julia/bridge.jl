# netrel from Julia: the spectrum, reliability, gradient and a plan of the bridge network.
#
# This file has not been run. A test checks its calls, structs and constants against the headers.

const libnetrel = "libnetrel.so.1"

const NETREL_LINKS = Int32(1)
const NETREL_MEASURE_BIRNBAUM = Int32(0)
const NETREL_SEQUENCE_CUMULATIVE = Int32(1)
const NETREL_GOAL_BUDGET = Int32(0)

Base.@kwdef struct netrel_estimate
    size::UInt64 = sizeof(netrel_estimate)
    reliability::Float64 = 0
    unreliability::Float64 = 0
    std_error::Float64 = 0
    low::Float64 = 0
    high::Float64 = 0
    lower_bound::Float64 = 0
    upper_bound::Float64 = 0
    samples::UInt64 = 0
    exact::Int32 = 0
    method::Int32 = 0
    stopped::Int32 = 0
    reserved::Int32 = 0
end

struct NetrelError <: Exception
    status::Int32
    message::String
end

"A C handle that the garbage collector frees. `ccall` keeps it alive while it is in use."
mutable struct Handle
    pointer::Ptr{Cvoid}
    callback::Any # of a context: keeps the progress function alive
end
Base.unsafe_convert(::Type{Ptr{Cvoid}}, handle::Handle) = handle.pointer

function check(context::Handle, status::Int32)::Nothing
    status == 0 && return nothing
    text = ccall((:netrel_context_error, libnetrel), Cstring, (Ptr{Cvoid},), context)
    throw(NetrelError(status, unsafe_string(text)))
end

"Owns the handle that `make` writes to the reference it is given."
function own(make::Function, context::Handle, free::Function)::Handle
    out = Ref{Ptr{Cvoid}}(C_NULL)
    check(context, make(out))
    return finalizer(free, Handle(out[], nothing))
end

free_context(h::Handle) = ccall((:netrel_context_free, libnetrel), Cvoid, (Ptr{Cvoid},), h)
free_graph(h::Handle) = ccall((:netrel_graph_free, libnetrel), Cvoid, (Ptr{Cvoid},), h)
free_spectrum(h::Handle) = ccall((:netrel_spectrum_free, libnetrel), Cvoid, (Ptr{Cvoid},), h)
free_gradient(h::Handle) = ccall((:netrel_gradient_free, libnetrel), Cvoid, (Ptr{Cvoid},), h)
free_design(h::Handle) = ccall((:netrel_design_free, libnetrel), Cvoid, (Ptr{Cvoid},), h)
free_plan(h::Handle) = ccall((:netrel_plan_free, libnetrel), Cvoid, (Ptr{Cvoid},), h)

function report(user::Ptr{Cvoid}, stage::Cstring, fraction::Float64)::Int32
    try
        return unsafe_pointer_to_objref(user).callback(unsafe_string(stage), fraction) === :cancel
    catch
        return 1 # an exception must not unwind through C
    end
end

"A context. `progress(stage, fraction)` hears about long calls, and may return `:cancel`."
function Context(progress::Function = (stage, fraction) -> nothing)::Handle
    context = own(Handle(C_NULL, nothing), free_context) do out
        ccall((:netrel_context_new, libnetrel), Int32, (Ptr{Cvoid}, Ref{Ptr{Cvoid}}), C_NULL, out)
    end
    context.callback = progress
    callback = @cfunction(report, Int32, (Ptr{Cvoid}, Cstring, Float64))
    check(context, ccall((:netrel_context_set_progress, libnetrel), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}), context, callback, pointer_from_objref(context)))
    return context
end

"A graph of links between nodes numbered from 1, each failing with probability `q`."
function Graph(context::Handle, links::Vector{Tuple{Int,Int}}, q::Float64)::Handle
    from, to = Int32.(first.(links) .- 1), Int32.(last.(links) .- 1)
    graph = own(context, free_graph) do out
        ccall((:netrel_graph_new, libnetrel), Int32,
            (Ptr{Cvoid}, Int32, Ptr{Int32}, Ptr{Int32}, Int32, Ref{Ptr{Cvoid}}),
            context, maximum(maximum, links), from, to, length(links), out)
    end
    check(context, ccall((:netrel_graph_set_probabilities, libnetrel), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Int32, Ptr{Int32}, Ptr{Float64}, Ref{Float64}, Int32),
        context, graph, NETREL_LINKS, C_NULL, C_NULL, q, 1))
    return graph
end

"The probability that all nodes are connected, which is what a null criterion asks."
function reliability(context::Handle, graph::Handle)::netrel_estimate
    estimate = Ref(netrel_estimate())
    check(context, ccall((:netrel_reliability_compute, libnetrel), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Int32, Ref{netrel_estimate}),
        context, graph, C_NULL, 0, estimate))
    return estimate[]
end

"The probability of DOWN after 0, 1, ... n failures."
function cumulative_spectrum(context::Handle, graph::Handle)::Vector{Float64}
    spectrum = own(context, free_spectrum) do out
        ccall((:netrel_spectrum_compute, libnetrel), Int32,
            (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Int32, Ref{Ptr{Cvoid}}), context, graph, C_NULL, 0, out)
    end
    values = zeros(ccall((:netrel_spectrum_count, libnetrel), Int32, (Ptr{Cvoid},), spectrum) + 1)
    check(context, ccall((:netrel_spectrum_get_sequence, libnetrel), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Int32, Int32, Ptr{Float64}, Int32),
        context, spectrum, 0, NETREL_SEQUENCE_CUMULATIVE, values, length(values)))
    return values
end

"The Birnbaum measure of each link."
function birnbaum(context::Handle, graph::Handle)::Vector{Float64}
    gradient = own(context, free_gradient) do out
        ccall((:netrel_gradient_compute, libnetrel), Int32,
            (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Int32, Ref{Ptr{Cvoid}}), context, graph, C_NULL, 0, out)
    end
    values = zeros(ccall((:netrel_gradient_count, libnetrel), Int32, (Ptr{Cvoid},), gradient))
    check(context, ccall((:netrel_gradient_get_measure, libnetrel), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Int32, Ptr{Float64}, Int32),
        context, gradient, NETREL_MEASURE_BIRNBAUM, values, length(values)))
    return values
end

"The reliability after the best choice of `budget` links is raised to the probability `p`."
function best_plan(context::Handle, graph::Handle, budget::Real, p::Float64)::netrel_estimate
    design = own(context, free_design) do out
        ccall((:netrel_design_new, libnetrel), Int32,
            (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Int32, Ref{Ptr{Cvoid}}), context, graph, C_NULL, 0, out)
    end
    check(context, ccall((:netrel_design_set_candidates, libnetrel), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Int32, Ptr{Int32}, Ptr{Float64}, Ref{Float64}, Ptr{Float64}, Int32),
        context, design, NETREL_LINKS, C_NULL, C_NULL, p, C_NULL, 1))
    plan = own(context, free_plan) do out
        ccall((:netrel_plan_compute, libnetrel), Int32,
            (Ptr{Cvoid}, Ptr{Cvoid}, Int32, Float64, Ref{Ptr{Cvoid}}),
            context, design, NETREL_GOAL_BUDGET, budget, out)
    end
    before, after = Ref(netrel_estimate()), Ref(netrel_estimate())
    check(context, ccall((:netrel_plan_get_estimates, libnetrel), Int32,
        (Ptr{Cvoid}, Ptr{Cvoid}, Int32, Ref{netrel_estimate}, Ref{netrel_estimate}),
        context, plan, -1, before, after))
    return after[]
end

let context = Context()
    bridge = Graph(context, [(1, 2), (1, 3), (2, 3), (2, 4), (3, 4)], 0.1)
    println("reliability ", reliability(context, bridge).reliability)
    println("spectrum ", cumulative_spectrum(context, bridge))
    println("gradient ", birnbaum(context, bridge))
    println("with two links made perfect ", best_plan(context, bridge, 2, 1.0).reliability)
end
