package main

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/spf13/cobra"

	"cloudpc/cmd/cloudpc/internal/sample"
	"cloudpc/internal/compshare/simulator"
	"cloudpc/internal/config"
	paysimulator "cloudpc/internal/gateway/simulator"
)

func demoCommand() *cobra.Command {
	return &cobra.Command{
		Use: "demo", Short: "Run everything against simulators, with sample accounts", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			cfg, err := loadConfig(config.Demo)
			if err != nil {
				return err
			}
			cfg.AdminPassword = sample.AdminPassword
			d := demo{newService(cfg, "all")}
			paysimulator.PrepareKeys(d.paymentStateDir())
			d.lastSteps = []startStep{d.showTeamSignIns}
			return d.run(cmd.Context(), d.loadSample, d.startSimulators)
		},
	}
}

// demo is a service with sample data and with simulators in place of the cloud and the gateways.
type demo struct{ *service }

func (d demo) paymentStateDir() string { return d.cfg.Path("simulator-payments") }

func (d demo) cloudStateFile() string { return d.cfg.Path("simulator.jsonl") }

func (d demo) loadSample(ctx context.Context) error {
	if err := sample.Load(ctx, storeOptions(d.cfg), d.paymentStateDir(), d.cloudStateFile()); err != nil {
		return fmt.Errorf("loading the sample data: %w", err)
	}
	d.addToBanner("Staff sign-in", "admin / "+sample.AdminPassword)
	d.addToBanner("Customer sign-in", sample.CustomerPhone+" / "+sample.CustomerPassword)
	return nil
}

func (d demo) showTeamSignIns(ctx context.Context) error {
	hasTeam, err := sample.HasTeam(ctx, d.store)
	if !hasTeam {
		return err
	}
	d.addToBanner("Team owner", sample.TeamOwnerPhone+" / "+sample.CustomerPassword)
	d.addToBanner("Team manager", sample.TeamManagerPhone+" / "+sample.CustomerPassword)
	d.addToBanner("Team member", sample.TeamMemberPhone+" / "+sample.CustomerPassword)
	return nil
}

// startSimulators runs the cloud's and the gateways' simulators in this process, and points the real clients at them.
func (d demo) startSimulators(ctx context.Context) error {
	cloud, err := simulator.New(simulator.Options{StateFile: d.cloudStateFile(), Boot: d.cfg.Minute / 30})
	if err != nil {
		return fmt.Errorf("starting the cloud simulator: %w", err)
	}
	d.onStop(func() { _ = cloud.Close() })
	d.cfg.DesktopPort, err = cloud.ServeDesktops(0)
	if err != nil {
		return fmt.Errorf("starting the simulator's desktops: %w", err)
	}
	payments, err := paysimulator.New(paysimulator.Options{
		StateDir: d.paymentStateDir(), PageURL: d.ownURL() + "/demo", Fallback: cloud,
	})
	if err != nil {
		return fmt.Errorf("starting the payment simulator: %w", err)
	}
	d.onStop(payments.Close)
	listener, err := listen(ctx, "SIMULATOR_ADDR", d.cfg.SimulatorAddr)
	if err != nil {
		return err
	}
	d.serve(&http.Server{Handler: payments, ReadHeaderTimeout: 10 * time.Second}, listener)
	c := &d.cfg.Cloud
	c.BaseURL = "http://" + listener.Addr().String()
	c.PublicKey = simulator.PublicKey
	c.PrivateKey = simulator.PrivateKey
	c.ProjectID = simulator.ProjectID
	d.addToBanner("Cloud simulator", c.BaseURL)

	// The pay page is on the app's address, which a browser can reach and which outlasts a restart.
	pages := http.NewServeMux()
	pages.Handle("/demo/pay/", http.StripPrefix("/demo", payments.Pages()))
	pages.Handle("/demo/gateway.do", http.StripPrefix("/demo", payments.Pages()))
	pages.Handle("/", d.web)
	d.web = pages
	d.cfg.Payments, err = config.LoadPayments(payments.Settings(c.BaseURL))
	if err != nil {
		return err
	}
	d.cfg.Payments.PublicURL = d.ownURL()
	d.cfg.Payments.WeChatPay.H5 = "on"
	d.cfg.Payments.Alipay.WAP = "on"
	d.cfg.Payments.Alipay.CashierURL = d.ownURL() + "/demo/gateway.do"
	d.gateways, err = d.cfg.Payments.Gateways()
	return err
}

func (d demo) ownURL() string {
	host, port, _ := net.SplitHostPort(d.listener.Addr().String())
	if net.ParseIP(host).IsUnspecified() {
		host = "127.0.0.1"
	}
	return "http://" + net.JoinHostPort(host, port)
}
