package netrel

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"
)

var (
	background = context.Background()
	ends       = []int{0, 3}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func bridge() *Graph {
	graph := must(NewGraph(4, [][2]int{{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}}))
	return must(graph, graph.SetQ(Links, 0.1))
}

func expectClose(t *testing.T, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) < 1e-12) {
		t.Errorf("got %v, not %v", got, want)
	}
}

func TestTheBridgeMatchesItsClosedForms(t *testing.T) {
	graph := bridge()
	expectClose(t, must(graph.Reliability(background, ends, nil)).Reliability, 0.97848)
	spectrum := must(graph.Spectrum(background, ends, nil))
	expectClose(t, spectrum.Cumulative[3], 0.8)
	expectClose(t, must(spectrum.Evaluate(0.5)).Reliability, 0.5)
	expectClose(t, must(graph.Gradient(background, ends, nil))[2].Birnbaum, 2*0.81*0.01)
}

func TestTheRoadPlanIsTheKnownOptimum(t *testing.T) {
	road := must(ReadGraph(background, "../../networks/road-book.csv", nil))
	plan := must(road.Plan(background, must(road.Find(Nodes, "1", "10", "12", "18")), 0.9, Target(0.85), nil))
	expectClose(t, plan.Cost, 28)
	expectClose(t, plan.Before.Reliability, 0.5006149046473)
	expectClose(t, plan.After.Reliability, 0.8558591797290)
	if !plan.Optimal || len(plan.Steps) == 0 {
		t.Errorf("got %+v", plan)
	}
}

func TestAStatusIsAnError(t *testing.T) {
	if err := bridge().SetQ(Links, 1.2); !errors.Is(err, ErrArgument) || !strings.Contains(err.Error(), "1.2") {
		t.Errorf("got %v", err)
	}
	if _, err := bridge().Gradient(background, []int{9}, nil); !errors.Is(err, ErrArgument) {
		t.Errorf("got %v", err)
	}
}

func TestACancelLeavesTheEstimateSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	options := &Options{Method: Crude, Samples: 1 << 60, Progress: func(stage string, _ float64) {
		if strings.Contains(stage, "sampling") {
			cancel()
		}
	}}
	got := must(bridge().Reliability(ctx, ends, options))
	if got.Stopped != "cancelled" || math.Abs(got.Reliability-0.97848) > 5*got.StdError {
		t.Errorf("got %+v", got)
	}
}

func TestAPanicCrossesTheLibrary(t *testing.T) {
	defer func() {
		if got := recover(); got != "in the callback" {
			t.Errorf("got %v", got)
		}
	}()
	options := &Options{Method: Crude, Samples: 1 << 60, Progress: func(string, float64) { panic("in the callback") }}
	must(bridge().Reliability(background, ends, options))
}
