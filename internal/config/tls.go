package config

import (
	"crypto/tls"
	"errors"
	"fmt"
	"os"

	"cloudpc/internal/userinput"
)

// Certificate reads the API's certificate and key. It returns nil if the API speaks plain HTTP.
func (c *Config) Certificate() (*tls.Certificate, error) {
	return readKeyPair("TLS", c.TLSCertFile, c.TLSKeyFile)
}

// readKeyPair reads the files of the settings prefix_CERT_FILE and prefix_KEY_FILE, or returns nil if neither is set.
func readKeyPair(prefix, certFile, keyFile string) (*tls.Certificate, error) {
	if certFile == "" && keyFile == "" {
		return nil, nil
	}
	cert, certErr := readPEM(prefix+"_CERT_FILE", certFile)
	key, keyErr := readPEM(prefix+"_KEY_FILE", keyFile)
	if err := errors.Join(certErr, keyErr); err != nil {
		return nil, err
	}
	pair, err := tls.X509KeyPair(cert, key)
	if err != nil {
		return nil, fmt.Errorf("%[1]s_CERT_FILE and %[1]s_KEY_FILE must be a certificate and its key: %[2]w", prefix, err)
	}
	return &pair, nil
}

func readPEM(setting, path string) (text []byte, err error) {
	if path == "" {
		return nil, nil
	}
	text, err = os.ReadFile(path)
	if err == nil {
		text, err = userinput.Decode(text)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", setting, err)
	}
	return text, nil
}
