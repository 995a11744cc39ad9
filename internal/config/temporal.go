package config

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"strings"

	"cloudpc/internal/userinput"
)

// TemporalAuth is how to be let in by an outside Temporal.
type TemporalAuth struct {
	TLS        string `env:"TLS"`
	CAFile     string `env:"TLS_CA_FILE"`
	CertFile   string `env:"TLS_CERT_FILE"`
	KeyFile    string `env:"TLS_KEY_FILE"`
	ServerName string `env:"TLS_SERVER_NAME"`
	APIKey     string `env:"API_KEY"`
}

// TLSConfig reads the files that the settings name. It returns nil for a plain connection: one with none of them set.
func (a TemporalAuth) TLSConfig() (*tls.Config, error) {
	switch on := strings.ToLower(userinput.Narrow(a.TLS)); {
	case on == "on":
	case on != "" && on != "off":
		return nil, oneOf("TEMPORAL_TLS", on, "on", "off")
	case a == TemporalAuth{TLS: a.TLS}:
		return nil, nil
	case on == "off":
		return nil, errors.New("TEMPORAL_TLS is off, but TEMPORAL_API_KEY or a TEMPORAL_TLS_ setting needs it")
	}
	c := &tls.Config{ServerName: a.ServerName, MinVersion: tls.VersionTLS12}
	authority, caErr := readPEM("TEMPORAL_TLS_CA_FILE", a.CAFile)
	pair, pairErr := readKeyPair("TEMPORAL_TLS", a.CertFile, a.KeyFile)
	if err := errors.Join(caErr, pairErr); err != nil {
		return nil, err
	}
	if a.CAFile != "" {
		if c.RootCAs = x509.NewCertPool(); !c.RootCAs.AppendCertsFromPEM(authority) {
			return nil, errors.New("TEMPORAL_TLS_CA_FILE holds no PEM certificate")
		}
	}
	if pair != nil {
		c.Certificates = []tls.Certificate{*pair}
	}
	return c, nil
}
