package netrel

// #include <netrel/netrel.h>
// #include <stdlib.h>
import "C"

import (
	"context"
	"runtime"
	"unsafe"
)

// Kind is a kind of component.
type Kind int32

// The kinds.
const (
	Links Kind = C.NETREL_LINKS
	Nodes Kind = C.NETREL_NODES
)

// Graph is a network. SetQ must not run beside any other use of it.
type Graph struct {
	c *C.netrel_graph
}

func ownGraph(c *C.netrel_graph, err error) (*Graph, error) {
	if err != nil {
		return nil, err
	}
	graph := &Graph{c}
	runtime.SetFinalizer(graph, func(g *Graph) { C.netrel_graph_free(g.c) })
	return graph, nil
}

// NewGraph makes a network whose links join these pairs of node indices.
func NewGraph(nodes int, links [][2]int) (*Graph, error) {
	from, to := make([]C.int32_t, len(links)), make([]C.int32_t, len(links))
	for i, link := range links {
		from[i], to[i] = toInt32(link[0]), toInt32(link[1])
	}
	var c *C.netrel_graph
	err := quickly(func(r *run) {
		r.check(C.netrel_graph_new(r.c, toInt32(nodes), first(from), first(to), toInt32(len(links)), &c))
	})
	return ownGraph(c, err)
}

// ReadGraph reads a file in any format that netrel knows.
func ReadGraph(ctx context.Context, path string, options *Options) (*Graph, error) {
	text := C.CString(path)
	defer C.free(unsafe.Pointer(text))
	var c *C.netrel_graph
	err := withRun(ctx, options, func(r *run) {
		r.check(C.netrel_graph_read(r.c, text, C.NETREL_FORMAT_AUTO, &c))
	})
	return ownGraph(c, err)
}

// Name gives the name of a link or node, or "" for an index out of range.
func (g *Graph) Name(kind Kind, index int) string {
	defer runtime.KeepAlive(g)
	return C.GoString(C.netrel_graph_name(g.c, C.int32_t(kind), toInt32(index)))
}

// Find gives the indices of links or nodes, by their names or unique labels.
func (g *Graph) Find(kind Kind, names ...string) ([]int, error) {
	defer runtime.KeepAlive(g)
	indices := make([]int, len(names))
	err := quickly(func(r *run) {
		for i, name := range names {
			var index C.int32_t
			text := C.CString(name)
			r.check(C.netrel_graph_find(r.c, g.c, C.int32_t(kind), text, &index))
			C.free(unsafe.Pointer(text))
			indices[i] = int(index)
		}
	})
	return indices, err
}

// SetQ sets the probabilities of failing: one for each, or one for all.
func (g *Graph) SetQ(kind Kind, q ...float64) error {
	defer runtime.KeepAlive(g)
	return quickly(func(r *run) {
		values := (*C.double)(first(q))
		r.check(C.netrel_graph_set_probabilities(r.c, g.c, C.int32_t(kind), nil, nil, values, toInt32(len(q))))
	})
}

// analyse runs work with the criterion that the terminals, or if there are none all nodes, are connected.
func (g *Graph) analyse(ctx context.Context, terminals []int, options *Options, work func(r *run, criterion *C.netrel_criterion)) error {
	defer runtime.KeepAlive(g)
	nodes := make([]C.int32_t, len(terminals))
	for i, terminal := range terminals {
		nodes[i] = toInt32(terminal)
	}
	return withRun(ctx, options, func(r *run) {
		var criterion *C.netrel_criterion
		r.check(C.netrel_criterion_new(r.c, C.NETREL_RULE_CONNECTED, &criterion))
		defer C.netrel_criterion_free(criterion)
		r.check(C.netrel_criterion_set_terminals(r.c, criterion, first(nodes), toInt32(len(nodes))))
		if r.err == nil {
			work(r, criterion)
		}
	})
}
