package config_test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/config"
)

func TestTheAPIsCertificateLoadsWhenSavedOnWindows(t *testing.T) {
	public, private, err := ed25519.GenerateKey(nil)
	require.NoError(t, err)
	template := &x509.Certificate{DNSNames: []string{"pc.test"}}
	cert, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	require.NoError(t, err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	require.NoError(t, err)
	save := func(kind string, der []byte) string {
		path := filepath.Join(t.TempDir(), "file.pem")
		text := string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
		require.NoError(t, os.WriteFile(path, []byte("\ufeff"+strings.ReplaceAll(text, "\n", "\r\n")), 0o600))
		return path
	}
	certFile, keyFile := save("CERTIFICATE", cert), save("PRIVATE KEY", key)

	pair, err := load(t, config.Serve, vars{"TLS_CERT_FILE": certFile, "TLS_KEY_FILE": keyFile}).Certificate()
	require.NoError(t, err)
	assert.Equal(t, template.DNSNames, pair.Leaf.DNSNames)

	_, err = load(t, config.Serve, vars{"TLS_CERT_FILE": keyFile, "TLS_KEY_FILE": certFile}).Certificate()
	assert.ErrorContains(t, err, "TLS_CERT_FILE and TLS_KEY_FILE must be a certificate and its key")
}
