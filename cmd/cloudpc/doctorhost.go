package main

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"cloudpc/internal/desktop/download"
	"cloudpc/internal/disk/space"
)

func (d *doctor) checkHost(ctx context.Context) {
	if d.cfg.TLSCertFile != "" {
		d.check(ctx, "certificate",
			"Point TLS_CERT_FILE and TLS_KEY_FILE at a current certificate and its key, in PEM, that this user can read.", d.certificate)
	}
	d.check(ctx, "disk", "Let this user write to DATA_DIR, and free some space on its disk; docs/backup.md says what can go.", d.disk)
	d.check(ctx, "launchers", "Let this user read the folder and its files, or set LAUNCHER_DIR to another.", d.launchers)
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
	if time.Now().Before(pair.Leaf.NotBefore) {
		return "", errors.New("it is not valid before " + pair.Leaf.NotBefore.Local().Format(time.DateTime))
	}
	host := ""
	if public, err := url.Parse(d.cfg.Payments.PublicURL); err == nil {
		host = public.Hostname()
	}
	// This is no failure, because a proxy in front may have the certificate that browsers see.
	if err := verifyCertificate(pair, host); err != nil {
		return "", caution{fmt.Errorf("valid until %s, but a browser would refuse it: %w", end, err)}
	}
	if host == "" {
		return "valid until " + end + ", and trusted by this host; its name is not checked, since PUBLIC_URL is not set", nil
	}
	return "valid until " + end + " for " + host + ", and trusted by this host", nil
}

func verifyCertificate(pair *tls.Certificate, host string) error {
	intermediates := x509.NewCertPool()
	for _, raw := range pair.Certificate[1:] {
		certificate, err := x509.ParseCertificate(raw)
		if err != nil {
			return err
		}
		intermediates.AddCert(certificate)
	}
	_, err := pair.Leaf.Verify(x509.VerifyOptions{DNSName: host, Intermediates: intermediates})
	return err
}

func (d *doctor) disk(context.Context) (string, error) {
	folder := nearestExisting(d.cfg.DataDir)
	report, err := space.Check(folder)
	switch {
	case err != nil:
		return "", fmt.Errorf("DATA_DIR %s: %w", d.cfg.DataDir, err)
	case report.Level != space.OK:
		return "", diskError(d.cfg, report)
	case folder != d.cfg.DataDir:
		return fmt.Sprintf("there is no DATA_DIR yet; the folder above it takes writes, and has %s free of %s", report.Free, report.Size), nil
	}
	return fmt.Sprintf("DATA_DIR takes writes, and has %s free of %s", report.Free, report.Size), nil
}

// nearestExisting returns the path itself, or else the folder in which it would be made.
func nearestExisting(path string) string {
	_, err := os.Lstat(path)
	if errors.Is(err, os.ErrNotExist) && filepath.Dir(path) != path {
		return nearestExisting(filepath.Dir(path))
	}
	return path
}

func (d *doctor) launchers(context.Context) (string, error) {
	folder := d.cfg.LauncherFolder()
	builds, err := download.List(folder)
	if len(builds) == 0 {
		return "none is installed, so the site offers no cloudpc-connect; see docs/deployment.md", err
	}
	return fmt.Sprintf("the site offers %d from %s", len(builds), folder), err
}
