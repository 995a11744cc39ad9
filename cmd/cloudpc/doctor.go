package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"go.temporal.io/api/workflowservice/v1"

	"cloudpc/internal/compshare"
	"cloudpc/internal/config"
	"cloudpc/internal/desktop/download"
	"cloudpc/internal/disk/space"
	"cloudpc/internal/lifecycle"
	"cloudpc/store"
	"cloudpc/store/fleet"
	"cloudpc/worker"
)

func doctorCommand() *cobra.Command {
	return withTrial(&cobra.Command{
		Use: "doctor", Short: "Check the settings and everything that they point at, without creating anything", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			d := &doctor{facts: fleet.DefaultFacts()}
			d.runChecks(cmd.Context())
			if d.failures > 0 {
				return fmt.Errorf("%d checks failed", d.failures)
			}
			return nil
		},
	})
}

type doctor struct {
	cfg      *config.Config
	cloud    *compshare.Client
	facts    fleet.Facts
	failures int
}

// check runs one test and reports whether it passed. It prints what the test found, or else its error and the remedy.
func (d *doctor) check(ctx context.Context, name, remedy string, test func(context.Context) (string, error)) bool {
	ctx, cancel := context.WithTimeout(ctx, 20*time.Second)
	defer cancel()
	found, err := test(ctx)
	if err != nil {
		d.failures++
		fmt.Printf("FAIL  %-14s %s\n      %-14s %s\n", name, oneLine(err), "", remedy)
	} else {
		fmt.Printf("ok    %-14s %s\n", name, found)
	}
	return err == nil
}

// runChecks runs the checks in order, and leaves out those that depend on one that failed.
func (d *doctor) runChecks(ctx context.Context) {
	settingsOK := d.check(ctx, "settings",
		"Correct it in the environment or in .env; docs/configuration.md lists every setting.", d.settings)
	if !settingsOK {
		return
	}
	if d.cfg.TLSCertFile != "" {
		d.check(ctx, "certificate",
			"Point TLS_CERT_FILE and TLS_KEY_FILE at a current certificate and its key, in PEM, that this user can read.", d.certificate)
	}
	d.check(ctx, "disk", "Free some space on the disk of DATA_DIR, or enlarge it; docs/operations.md says what can go.", d.disk)
	d.check(ctx, "launchers", "Let this user read the folder and its files, or set LAUNCHER_DIR to another.", d.launchers)
	d.check(ctx, "database", "Check DATA_DIR or DATABASE_URL, and that MASTER_ENCRYPTION_KEY is this installation's.", d.database)
	temporalOK := d.check(ctx, "temporal", "Check TEMPORAL_ADDRESS and its credentials, and create TEMPORAL_NAMESPACE there.", d.temporal)
	if temporalOK && d.cfg.TemporalAddress != "" {
		d.check(ctx, "attributes", "No worker starts until TEMPORAL_NAMESPACE has these search attributes; see docs/cluster.md.",
			d.searchAttributes)
	}
	if d.cfg.Mode == config.Demo {
		fmt.Println("The demo's cloud and gateways are simulators of its own, so there is nothing more to check.")
		return
	}
	d.checkCloud(ctx)
	d.checkPayments(ctx)
}

func (d *doctor) checkCloud(ctx context.Context) {
	d.cloud = compshare.New(d.cfg.Cloud, d.cfg.Minute)
	d.check(ctx, "clock", "Check UCLOUD_BASE_URL, and keep this host's clock in step (timedatectl set-ntp true): "+
		"charges and the dead-man switch rely on it.", d.clock)
	keysOK := d.check(ctx, "cloud keys", "Copy both keys from the CompShare console, and check UCLOUD_PROJECT_ID and "+
		"UCLOUD_BASE_URL. RetCode 171 is a wrong private key, 172 a wrong public one.", d.keys)
	if !keysOK {
		return
	}
	d.checkTrialMachines(ctx)
	d.check(ctx, "image", "Set UCLOUD_IMAGE_ID to a Windows image that this account can use in UCLOUD_ZONE.", d.image)
	for _, hw := range d.facts.Hardware {
		d.check(ctx, "stock", "Try again later, or offer a plan that this zone sells.", func(ctx context.Context) (string, error) {
			return d.stock(ctx, hw)
		})
	}
	d.check(ctx, "cloud balance", "Top up the CompShare account: one unpaid order stops every PC. "+
		"A sub-account needs the right to read the bill.", d.balance)
}

func (d *doctor) settings(context.Context) (found string, err error) {
	d.cfg, err = installationConfig()
	if err == nil && d.cfg.Mode == config.Serve {
		err = d.cfg.CheckServe("all")
	}
	return "complete", err
}

func (d *doctor) certificate(context.Context) (string, error) {
	pair, err := d.cfg.Certificate()
	if err != nil {
		return "", err
	}
	end := pair.Leaf.NotAfter.Local().Format(time.DateTime)
	if time.Now().After(pair.Leaf.NotAfter) {
		return "", errors.New("it expired at " + end)
	}
	return "valid until " + end, nil
}

func (d *doctor) disk(context.Context) (string, error) {
	report, err := space.Check(d.cfg.DataDir)
	switch {
	case errors.Is(err, os.ErrNotExist):
		return "there is no DATA_DIR yet", nil
	case err != nil:
		return "", fmt.Errorf("DATA_DIR %s: %w", d.cfg.DataDir, err)
	case report.Level != space.OK:
		return "", diskError(d.cfg, report)
	}
	return fmt.Sprintf("DATA_DIR takes writes, and has %s free of %s", report.Free, report.Size), nil
}

func (d *doctor) launchers(context.Context) (string, error) {
	folder := d.cfg.LauncherFolder()
	builds, err := download.List(folder)
	if len(builds) == 0 {
		return "none is installed, so the site offers no cloudpc-connect; see docs/deployment.md", err
	}
	return fmt.Sprintf("the site offers %d from %s", len(builds), folder), err
}

func (d *doctor) database(ctx context.Context) (string, error) {
	const notCreatedYet = "empty; the first start sets it up"
	if err := refuseLostDatabase(ctx, d.cfg); err != nil {
		return "", err
	}
	if _, err := os.Stat(d.cfg.Database()); d.cfg.DatabaseURL == "" && errors.Is(err, os.ErrNotExist) {
		return notCreatedYet, nil
	}
	keysErr := d.cfg.LoadKeys(false)
	opts := storeOptions(d.cfg)
	opts.MustExist = true
	db, err := store.Open(ctx, opts)
	if errors.Is(err, store.ErrEmpty) {
		return notCreatedYet, nil
	} else if err != nil {
		return "", errors.Join(err, keysErr)
	}
	defer func() { _ = db.Close() }()
	d.facts, err = db.Facts(ctx)
	if d.facts.Held {
		return "open; a restore awaits `cloudpc admin confirm-restore`", err
	}
	return "open, and the master key fits", err
}

func (d *doctor) temporal(ctx context.Context) (string, error) {
	address := d.cfg.TemporalAddress
	if address == "" {
		listener, err := listen(ctx, "TEMPORAL_LISTEN", d.cfg.TemporalListen)
		if err == nil {
			return "embedded, and not running; its port is free", listener.Close()
		}
		address = d.cfg.TemporalListen
	}
	c, err := worker.Dial(ctx, address, d.cfg)
	if err == nil {
		defer c.Close()
		request := &workflowservice.DescribeNamespaceRequest{Namespace: d.cfg.TemporalNamespace}
		_, err = c.WorkflowService().DescribeNamespace(ctx, request)
	}
	return "answers at " + address, err
}

func (d *doctor) searchAttributes(ctx context.Context) (string, error) {
	c, err := worker.Dial(ctx, d.cfg.TemporalAddress, d.cfg)
	if err != nil {
		return "", err
	}
	defer c.Close()
	toAdd, err := worker.CheckSearchAttributes(ctx, c, d.cfg.TemporalNamespace)
	if len(toAdd) > 0 {
		return "the first worker adds the search attributes " + strings.Join(toAdd, ", "), err
	}
	return "the namespace has the search attributes", err
}

const maxSkew = 30 * time.Second

func (d *doctor) clock(ctx context.Context) (string, error) {
	theirs, err := d.cloud.Clock(ctx)
	skew := time.Since(theirs).Abs().Truncate(time.Second)
	if err == nil && skew > maxSkew {
		err = fmt.Errorf("it is %s from the cloud's (%s)", skew, theirs.Format(http.TimeFormat))
	}
	return fmt.Sprintf("within %s of the cloud's", skew+time.Second), err
}

func (d *doctor) keys(ctx context.Context) (string, error) {
	machines, err := d.cloud.List(ctx)
	return fmt.Sprintf("accepted; the account has %d instances", len(machines)), err
}

func (d *doctor) image(ctx context.Context) (string, error) {
	image, err := d.cloud.LookUpImage(ctx, "")
	switch {
	case err != nil:
	case image.State == lifecycle.ImageMissing:
		err = fmt.Errorf("the cloud does not list %s", image.ID)
	case image.State != lifecycle.ImageAvailable:
		err = fmt.Errorf("%s is %q at the cloud, and not Available", image.ID, image.CloudState)
	case image.IsContainer:
		err = fmt.Errorf("%s is a container image", image.ID)
	}
	return d.cfg.Cloud.ImageID, err
}

func (d *doctor) stock(ctx context.Context, hw lifecycle.Hardware) (string, error) {
	name := fmt.Sprintf("%s with %d cores and %d GB", hw.GPUType, hw.CPUCores, hw.MemoryGB)
	sold, free, err := d.cloud.Stock(ctx, "", hw)
	switch {
	case err != nil:
		return "", err
	case !sold:
		return "", errors.New(name + " is not sold in this zone")
	case !free:
		return "", errors.New(name + " is out of stock")
	}
	return name + " is available", nil
}

func (d *doctor) balance(ctx context.Context) (string, error) {
	balance, err := d.cloud.Balance(ctx)
	if err == nil && balance < d.facts.CloudBalanceAlert {
		err = fmt.Errorf("¥%s is below cloud_balance_alert (¥%s)", balance, d.facts.CloudBalanceAlert)
	}
	return "¥" + balance.String(), err
}
