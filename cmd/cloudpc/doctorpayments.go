package main

import (
	"context"
	"errors"
	"fmt"

	"cloudpc/internal/gateway"
)

const paymentsRemedy = "Follow docs/payments.md for where each setting comes from."

func (d *doctor) checkPayments(ctx context.Context) {
	if d.cfg.Payments.PublicURL != "" {
		d.check(ctx, "public url", "Serve the site over HTTPS, and set PUBLIC_URL to that address: "+
			"WeChat Pay calls no other, and customers are led back to it.", d.publicURL)
	}
	var gateways gateway.Set
	d.check(ctx, "payment keys", paymentsRemedy, func(context.Context) (found string, err error) {
		gateways, err = d.cfg.Payments.Gateways()
		if len(gateways) == 0 {
			return "none is set, so customers cannot top up by themselves", err
		}
		return "loaded", err
	})
	for _, method := range gateways.Methods() {
		if checker, ok := gateways[method].(gateway.Checker); ok {
			d.checkGateway(ctx, method, checker)
		}
	}
}

func (d *doctor) publicURL(context.Context) (string, error) {
	loopback, err := d.cfg.Payments.CheckPublicURL()
	if loopback {
		return "", caution{errors.New("PUBLIC_URL is on this host's loopback, which no real gateway or customer can reach")}
	}
	return "PUBLIC_URL is an https:// address", err
}

// checkGateway tries a gateway's settings, and then lists what only a real payment can show.
func (d *doctor) checkGateway(ctx context.Context, method gateway.Method, checker gateway.Checker) {
	var found gateway.Findings
	passed := d.check(ctx, string(method), paymentsRemedy, func(ctx context.Context) (_ string, err error) {
		found, err = checker.Check(ctx)
		return found.Proved, err
	})
	if !passed {
		return
	}
	for _, unproved := range append(found.Unproved, "that its callbacks reach PUBLIC_URL") {
		fmt.Printf("      %-14s Cannot be checked without a payment: %s.\n", "", unproved)
	}
}
