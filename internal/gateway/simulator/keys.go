package simulator

import (
	"cmp"
	"crypto"
	"crypto/md5" //nolint:gosec // Alipay names certificates by it.
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/base64"
	"encoding/json"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"math/big"
	"os"
	"path/filepath"
	"sync"
	"time"

	"cloudpc/internal/disk/durable"
	"cloudpc/internal/secret"
)

// identity is a key with its certificate.
type identity struct {
	key  *rsa.PrivateKey
	cert *x509.Certificate
}

// keys are made on first use. Both gateways sign with the gateway key in public-key mode. In certificate mode they
// sign with the platform key, which also issues the certificates.
type keys struct {
	merchant, gateway, platform identity
	apiV3                       string
}

type storedKeys struct {
	Keys, Certs [3][]byte // platform, merchant, gateway
	APIv3       string
}

func makeKeys() (stored storedKeys, err error) {
	stored.APIv3 = secret.Token(16)
	var issuer identity
	for i, name := range []string{"Simulated Root", "Simulated Merchant", "Simulated Gateway"} {
		key, err := rsa.GenerateKey(rand.Reader, 2048)
		if err != nil {
			return stored, err
		}
		// The serial begins with a zero digit, which a client must not drop.
		serial, _ := new(big.Int).SetString("0a"+secret.Token(19), 16)
		cert := &x509.Certificate{
			SerialNumber: serial, Subject: pkix.Name{Country: []string{"CN"}, Organization: []string{"cloudpc"}, CommonName: name},
			NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().AddDate(20, 0, 0), IsCA: i == 0, BasicConstraintsValid: true,
		}
		if i == 0 {
			issuer = identity{key, cert}
		}
		stored.Keys[i] = x509.MarshalPKCS1PrivateKey(key)
		stored.Certs[i], err = x509.CreateCertificate(rand.Reader, cert, issuer.cert, &key.PublicKey, issuer.key)
		if err != nil {
			return stored, err
		}
	}
	return stored, nil
}

// Making RSA keys is slow, so the simulators of one process share theirs.
var processKeys = sync.OnceValues(makeKeys)

// PrepareKeys starts making the keys, unless a state folder has them, so that New need not wait long.
func PrepareKeys(stateDir string) {
	if _, err := os.Stat(filepath.Join(stateDir, keysFile)); err != nil {
		go func() { _, _ = processKeys() }()
	}
}

const keysFile = "keys.json"

func readOrMakeKeys(dir string) (stored storedKeys, err error) {
	if dir == "" {
		return processKeys()
	}
	path := filepath.Join(dir, keysFile)
	raw, err := os.ReadFile(path)
	if !errors.Is(err, fs.ErrNotExist) {
		err = cmp.Or(err, json.Unmarshal(raw, &stored))
		return stored, err
	}
	stored, err = processKeys()
	if err != nil {
		return stored, err
	}
	return stored, durable.WriteFile(path, encode(stored))
}

func loadKeys(dir string) (*keys, error) {
	stored, err := readOrMakeKeys(dir)
	k := &keys{apiV3: stored.APIv3}
	for i, id := range []*identity{&k.platform, &k.merchant, &k.gateway} {
		if err == nil {
			id.key, err = x509.ParsePKCS1PrivateKey(stored.Keys[i])
		}
		if err == nil {
			id.cert, err = x509.ParseCertificate(stored.Certs[i])
		}
	}
	if err != nil {
		return nil, fmt.Errorf("the payment simulator's keys: %w", err)
	}
	return k, nil
}

func (id identity) sign(message []byte) string {
	digest := sha256.Sum256(message)
	signature, _ := rsa.SignPKCS1v15(nil, id.key, crypto.SHA256, digest[:]) // It fails only for a key too short for the digest.
	return base64.StdEncoding.EncodeToString(signature)
}

func (id identity) signed(message []byte, signature string) bool {
	digest := sha256.Sum256(message)
	raw, err := base64.StdEncoding.DecodeString(signature)
	return err == nil && rsa.VerifyPKCS1v15(&id.key.PublicKey, crypto.SHA256, digest[:], raw) == nil
}

func (id identity) weChatSerial() string { return fmt.Sprintf("%040X", id.cert.SerialNumber) }

func (id identity) alipaySN() string {
	name := id.cert.Issuer.String() + id.cert.SerialNumber.String()
	return fmt.Sprintf("%x", md5.Sum([]byte(name))) //nolint:gosec // Alipay names certificates by it.
}

func (id identity) certPEM() string { return encodePEM("CERTIFICATE", id.cert.Raw) }

func encodePEM(label string, der []byte) string {
	return string(pem.EncodeToMemory(&pem.Block{Type: label, Bytes: der}))
}

// signer is who signs for the gateways. A forger has only the merchant's key.
func (s *Simulator) signer(forged bool) identity {
	switch {
	case forged:
		return s.keys.merchant
	case s.opts.Certificates:
		return s.keys.platform
	}
	return s.keys.gateway
}

// Settings returns cloudpc's settings for the simulator at url, with each key in the form that a merchant gets it.
func (s *Simulator) Settings(url string) map[string]string {
	merchant, _ := x509.MarshalPKCS8PrivateKey(s.keys.merchant.key) // It fails only for other kinds of key.
	public := s.keys.gateway.cert.RawSubjectPublicKeyInfo
	vars := map[string]string{
		"WECHATPAY_BASE_URL": url, "WECHATPAY_MCH_ID": MchID, "WECHATPAY_APP_ID": WeChatAppID, "WECHATPAY_API_V3_KEY": s.keys.apiV3,
		"WECHATPAY_PRIVATE_KEY": encodePEM("PRIVATE KEY", merchant), "WECHATPAY_CERT": s.keys.merchant.certPEM(),
		"ALIPAY_GATEWAY_URL": url + "/gateway.do", "ALIPAY_APP_ID": AlipayAppID, "ALIPAY_SELLER_ID": SellerID,
		"ALIPAY_PRIVATE_KEY": base64.StdEncoding.EncodeToString(merchant),
	}
	if s.opts.Certificates {
		vars["ALIPAY_APP_CERT"] = s.keys.merchant.certPEM()
		vars["ALIPAY_PUBLIC_KEY"] = s.keys.platform.certPEM()
		vars["ALIPAY_ROOT_CERT"] = s.keys.platform.certPEM()
	} else {
		vars["WECHATPAY_PUBLIC_KEY"] = encodePEM("PUBLIC KEY", public)
		vars["WECHATPAY_PUBLIC_KEY_ID"] = PublicKeyID
		vars["ALIPAY_PUBLIC_KEY"] = base64.StdEncoding.EncodeToString(public)
	}
	return vars
}
