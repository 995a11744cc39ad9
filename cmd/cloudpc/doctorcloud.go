package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"cloudpc/internal/compshare"
	"cloudpc/internal/lifecycle"
)

func (d *doctor) checkCloud(ctx context.Context) {
	d.cloud = compshare.New(d.cfg.Cloud, d.cfg.Minute)
	d.check(ctx, "clock", "Check UCLOUD_BASE_URL, and keep this host's clock in step (timedatectl set-ntp true): "+
		"charges and the dead-man switch rely on it.", d.clock)
	keysOK := d.check(ctx, "cloud keys", "Copy both keys from the CompShare console, and check UCLOUD_PROJECT_ID and "+
		"UCLOUD_BASE_URL. RetCode 171 is a wrong private key, 172 a wrong public one.", d.keys)
	if !keysOK {
		printVerdict("skip", "cloud", "the image, the stock and the balance cannot be read without the keys")
		return
	}
	d.checkTrialMachines(ctx)
	d.check(ctx, "image", "Set UCLOUD_IMAGE_ID to a Windows image that this account can use in UCLOUD_ZONE.", d.image)
	if len(d.facts.Hardware) == 0 {
		printVerdict("warn", "stock", "no plan is enabled, so no PC can be created")
	}
	for _, hw := range d.facts.Hardware {
		d.check(ctx, "stock", "Try again later, or offer a plan that this zone sells.", func(ctx context.Context) (string, error) {
			return d.stock(ctx, hw)
		})
	}
	d.check(ctx, "cloud balance", "Top up the CompShare account: one unpaid order stops every PC. "+
		"A sub-account needs the right to read the bill.", d.balance)
}

const maxSkew = 30 * time.Second

func (d *doctor) clock(ctx context.Context) (string, error) {
	theirs, err := d.cloud.Clock(ctx)
	skew := time.Since(theirs).Abs().Truncate(time.Second)
	if err == nil && skew > maxSkew {
		err = fmt.Errorf("it is %s from the cloud's (%s)", skew, theirs.Format(http.TimeFormat))
	}
	// The cloud's time and the skew have each lost up to a second by rounding.
	return fmt.Sprintf("within %s of the cloud's", skew+2*time.Second), err
}

func (d *doctor) keys(ctx context.Context) (string, error) {
	machines, err := d.cloud.List(ctx)
	return fmt.Sprintf("accepted for reading, with %d instances listed; creating, stopping and the firewall are proved only by "+
		"`cloudpc doctor --trial`", len(machines)), err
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
	return d.cfg.Cloud.ImageID + " is listed as available; that it boots and serves a desktop is not checked", err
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
	return name + " is in stock now in " + d.cfg.Cloud.Zone, nil
}

func (d *doctor) balance(ctx context.Context) (string, error) {
	balance, err := d.cloud.Balance(ctx)
	if err == nil && balance < d.facts.CloudBalanceAlert {
		err = fmt.Errorf("¥%s is below cloud_balance_alert (¥%s)", balance, d.facts.CloudBalanceAlert)
	}
	return fmt.Sprintf("¥%s, which is not below cloud_balance_alert (¥%s)", balance, d.facts.CloudBalanceAlert), err
}
