package netrel

// #include <netrel/netrel.h>
import "C"

import (
	"context"
	"runtime"
)

// Estimate is the probability of UP and of DOWN, with their accuracy.
type Estimate struct {
	Reliability, Unreliability float64
	StdError                   float64
	Low, High                  float64 // a 95% interval for the unreliability
	Exact                      bool
	Samples                    uint64
	Method, Stopped            string
}

func blankEstimate() C.netrel_estimate {
	return C.netrel_estimate{size: C.sizeof_netrel_estimate}
}

func toEstimate(c C.netrel_estimate) Estimate {
	return Estimate{
		Reliability:   float64(c.reliability),
		Unreliability: float64(c.unreliability),
		StdError:      float64(c.std_error),
		Low:           float64(c.low),
		High:          float64(c.high),
		Exact:         c.exact != 0,
		Samples:       uint64(c.samples),
		Method:        C.GoString(C.netrel_method_name(c.method)),
		Stopped:       C.GoString(C.netrel_stop_name(c.stopped)),
	}
}

// Reliability gives the probability that the terminals, or if there are none all nodes, are
// connected. When ctx ends, a sampler returns its estimate so far, anything else ErrCancelled.
func (g *Graph) Reliability(ctx context.Context, terminals []int, options *Options) (Estimate, error) {
	result := blankEstimate()
	err := g.analyse(ctx, terminals, options, func(r *run, criterion *C.netrel_criterion) {
		r.check(C.netrel_reliability_compute(r.c, g.c, criterion, 0, &result))
	})
	return toEstimate(result), err
}

// Importance says how much one component matters.
type Importance struct {
	Component                       int // links before nodes
	Birnbaum, StdError, Criticality float64
}

func readGradient(r *run, gradient *C.netrel_gradient) []Importance {
	count := C.netrel_gradient_count(gradient)
	measure := func(which C.int32_t) []float64 {
		values := make([]float64, count)
		r.check(C.netrel_gradient_get_measure(r.c, gradient, which, (*C.double)(first(values)), count))
		return values
	}
	components := make([]C.int32_t, count)
	r.check(C.netrel_gradient_get_components(r.c, gradient, first(components), count))
	birnbaum, stdError := measure(C.NETREL_MEASURE_BIRNBAUM), measure(C.NETREL_MEASURE_STD_ERROR)
	criticality := measure(C.NETREL_MEASURE_CRITICALITY)
	rows := make([]Importance, count)
	for i := range rows {
		rows[i] = Importance{int(components[i]), birnbaum[i], stdError[i], criticality[i]}
	}
	return rows
}

// Gradient gives the importance of every component that can fail, in the order of their numbers.
func (g *Graph) Gradient(ctx context.Context, terminals []int, options *Options) ([]Importance, error) {
	var rows []Importance
	err := g.analyse(ctx, terminals, options, func(r *run, criterion *C.netrel_criterion) {
		var gradient *C.netrel_gradient
		r.check(C.netrel_gradient_compute(r.c, g.c, criterion, 0, &gradient))
		defer C.netrel_gradient_free(gradient)
		rows = readGradient(r, gradient)
	})
	return rows, err
}

// Spectrum says how many link failures, in random order, take a network DOWN.
type Spectrum struct {
	Cumulative []float64 // the probability of DOWN after 0, 1, ... n failures
	c          *C.netrel_spectrum
}

// Spectrum computes the D-spectrum of the links.
func (g *Graph) Spectrum(ctx context.Context, terminals []int, options *Options) (*Spectrum, error) {
	spectrum := &Spectrum{}
	runtime.SetFinalizer(spectrum, func(s *Spectrum) { C.netrel_spectrum_free(s.c) })
	err := g.analyse(ctx, terminals, options, func(r *run, criterion *C.netrel_criterion) {
		var c *C.netrel_spectrum
		r.check(C.netrel_spectrum_compute(r.c, g.c, criterion, 0, &c))
		length := C.netrel_spectrum_count(c) + 1
		spectrum.c, spectrum.Cumulative = c, make([]float64, length)
		values := (*C.double)(first(spectrum.Cumulative))
		r.check(C.netrel_spectrum_get_sequence(r.c, c, 0, C.NETREL_SEQUENCE_CUMULATIVE, values, length))
	})
	if err != nil {
		return nil, err
	}
	return spectrum, nil
}

// Evaluate gives the reliability when every link fails with probability q.
func (s *Spectrum) Evaluate(q float64) (Estimate, error) {
	defer runtime.KeepAlive(s)
	result := blankEstimate()
	err := quickly(func(r *run) {
		r.check(C.netrel_spectrum_evaluate(r.c, s.c, 0, nil, (*C.double)(&q), &result))
	})
	return toEstimate(result), err
}
