// Road analyses the road network and plans its reinforcement: go run ./road
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/signal"
	"sort"

	"netrel.example/netrel"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	road := must(netrel.ReadGraph(ctx, "../networks/road-book.csv", nil))
	towns := must(road.Find(netrel.Nodes, "1", "10", "12", "18"))

	fmt.Printf("reliability %.6f\n", must(road.Reliability(ctx, towns, nil)).Reliability)
	fmt.Printf("DOWN after 10 failures %.6f\n", must(road.Spectrum(ctx, towns, nil)).Cumulative[10])

	ranking := must(road.Gradient(ctx, towns, nil))
	sort.Slice(ranking, func(i, j int) bool { return ranking[i].Birnbaum > ranking[j].Birnbaum })
	fmt.Println("most important link", road.Name(netrel.Links, ranking[0].Component))

	plan := must(road.Plan(ctx, towns, 0.9, netrel.Target(0.85), nil))
	fmt.Printf("cost %g reaches %.6f\n", plan.Cost, plan.After.Reliability)
}
