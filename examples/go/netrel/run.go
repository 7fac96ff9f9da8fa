// Package netrel wraps the netrel network reliability library.
//
// Handles are freed by the garbage collector, statuses are errors, and a long call stops when its
// context.Context does. A Graph may be analysed by many goroutines at once.
package netrel

/*
#cgo pkg-config: netrel
#include <netrel/netrel.h>
#include <stdlib.h>

extern int32_t netrelReportProgress(void *user, char *stage, double fraction);
*/
import "C"

import (
	"context"
	"fmt"
	"runtime/cgo"
	"time"
	"unsafe"
)

// Status is the kind of a failure. Test for one with errors.Is.
type Status int32

// The statuses.
const (
	ErrArgument    Status = C.NETREL_ERROR_ARGUMENT
	ErrMemory      Status = C.NETREL_ERROR_MEMORY
	ErrIO          Status = C.NETREL_ERROR_IO
	ErrFormat      Status = C.NETREL_ERROR_FORMAT
	ErrNotFound    Status = C.NETREL_ERROR_NOT_FOUND
	ErrLimit       Status = C.NETREL_ERROR_LIMIT
	ErrUnsupported Status = C.NETREL_ERROR_UNSUPPORTED
	ErrCancelled   Status = C.NETREL_ERROR_CANCELLED
	ErrMismatch    Status = C.NETREL_ERROR_MISMATCH
)

func (s Status) Error() string {
	return C.GoString(C.netrel_status_name(C.netrel_status(s)))
}

// Method says how a result is computed.
type Method int32

// The methods.
const (
	Auto         Method = C.NETREL_METHOD_AUTO
	Exact        Method = C.NETREL_METHOD_EXACT
	Overlap      Method = C.NETREL_METHOD_OVERLAP
	Permutations Method = C.NETREL_METHOD_SPECTRUM
	Crude        Method = C.NETREL_METHOD_CRUDE
	Turnip       Method = C.NETREL_METHOD_TURNIP
	Sweep        Method = C.NETREL_METHOD_SWEEP
)

// Options are the settings of a call. A zero field, or nil for all, keeps the library's default.
type Options struct {
	Method    Method
	Seed      uint64
	Samples   uint64
	RelError  float64
	TimeLimit time.Duration
	Threads   uint
	Progress  func(stage string, fraction float64) // on the calling goroutine
	Warning   func(text string)
}

// A run is one C context. Its first failure sticks, so a row of calls needs one check.
type run struct {
	c       *C.netrel_context
	ctx     context.Context
	options Options
	err     error
	panic   any // of the callback: it must not unwind through C
}

//export netrelReportProgress
func netrelReportProgress(user unsafe.Pointer, stage *C.char, fraction C.double) (cancel C.int32_t) {
	r := (*cgo.Handle)(user).Value().(*run)
	defer func() {
		if r.panic = recover(); r.panic != nil || r.ctx.Err() != nil {
			cancel = 1
		}
	}()
	if r.options.Progress != nil {
		r.options.Progress(C.GoString(stage), float64(fraction))
	}
	return 0
}

func (r *run) check(status C.netrel_status) {
	if r.err == nil && status != C.NETREL_OK {
		r.err = fmt.Errorf("netrel: %w: %s", Status(status), C.GoString(C.netrel_context_error(r.c)))
	}
}

func (r *run) configure() {
	o := &r.options
	integers := map[C.int32_t]uint64{
		C.NETREL_OPTION_METHOD:  uint64(o.Method),
		C.NETREL_OPTION_SEED:    o.Seed,
		C.NETREL_OPTION_SAMPLES: o.Samples,
		C.NETREL_OPTION_THREADS: uint64(o.Threads),
	}
	for option, value := range integers {
		if value != 0 {
			r.check(C.netrel_context_set_integer(r.c, option, C.uint64_t(value)))
		}
	}
	r.check(C.netrel_context_set_real(r.c, C.NETREL_OPTION_REL_ERROR, C.double(o.RelError)))
	r.check(C.netrel_context_set_real(r.c, C.NETREL_OPTION_TIME_LIMIT, C.double(o.TimeLimit.Seconds())))
}

func (r *run) finish() error {
	if r.panic != nil {
		panic(r.panic)
	}
	for i := C.int32_t(0); r.options.Warning != nil && C.netrel_context_warning(r.c, i) != nil; i++ {
		r.options.Warning(C.GoString(C.netrel_context_warning(r.c, i)))
	}
	return r.err
}

// withRun gives work a C context of its own, and returns its first failure.
func withRun(ctx context.Context, options *Options, work func(r *run)) error {
	var c *C.netrel_context
	if status := C.netrel_context_new(nil, &c); status != C.NETREL_OK {
		return Status(status)
	}
	defer C.netrel_context_free(c)
	r := &run{c: c, ctx: ctx}
	if options != nil {
		r.options = *options
	}
	// C keeps this pointer, so it must lie outside Go's heap.
	user := (*cgo.Handle)(C.malloc(C.sizeof_uintptr_t))
	defer C.free(unsafe.Pointer(user))
	*user = cgo.NewHandle(r)
	defer user.Delete()
	r.check(C.netrel_context_set_progress(c, C.netrel_progress_fn(C.netrelReportProgress), unsafe.Pointer(user)))
	if r.configure(); r.err == nil {
		work(r)
	}
	return r.finish()
}

// quickly is withRun for calls that take no time.
func quickly(work func(r *run)) error {
	return withRun(context.Background(), nil, work)
}

// first is the address of a slice's elements, or nil.
func first[T any](slice []T) *T {
	if len(slice) == 0 {
		return nil
	}
	return &slice[0]
}

// toInt32 turns a value that does not fit into one that the library refuses.
func toInt32(value int) C.int32_t {
	if value != int(int32(value)) {
		return -1
	}
	return C.int32_t(value)
}
