package wechatpay

import (
	"context"
	"crypto/rsa"
	"crypto/x509"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"

	"cloudpc/internal/gateway"
)

const (
	publicKeyPrefix = "PUB_KEY_ID_"
	clockTolerance  = 5 * time.Minute
	// Anyone can post a callback that names an unknown certificate, so downloads are spaced out.
	downloadGap = 10 * time.Second
)

// certificates caches the platform certificates by serial number.
type certificates struct {
	bySerial sync.Map // of *x509.Certificate

	downloading sync.Mutex
	triedAt     time.Time
	err         error
}

// encrypted is a value encrypted under the APIv3 key.
type encrypted struct {
	Nonce          string `json:"nonce"`
	AssociatedData string `json:"associated_data"`
	Ciphertext     []byte `json:"ciphertext"`
}

func (c *Client) decrypt(s encrypted) ([]byte, error) {
	if len(s.Nonce) != c.aead.NonceSize() {
		return nil, gateway.ErrMalformed
	}
	plain, err := c.aead.Open(nil, []byte(s.Nonce), s.Ciphertext, []byte(s.AssociatedData))
	if err != nil {
		return nil, errors.New("WECHATPAY_API_V3_KEY does not decrypt what WeChat Pay sent")
	}
	return plain, nil
}

// verify checks the signature of a reply or a callback.
func (c *Client) verify(ctx context.Context, header http.Header, body []byte) error {
	seconds, err := strconv.ParseInt(header.Get("Wechatpay-Timestamp"), 10, 64)
	if err != nil {
		return gateway.ErrSignature
	}
	if time.Since(time.Unix(seconds, 0)).Abs() > clockTolerance {
		return gateway.ErrStale
	}
	key, err := c.keyOf(ctx, header.Get("Wechatpay-Serial"))
	if err != nil {
		return fmt.Errorf("%w: %w", gateway.ErrSignature, err)
	}
	message := fmt.Sprintf("%s\n%s\n%s\n", header.Get("Wechatpay-Timestamp"), header.Get("Wechatpay-Nonce"), body)
	switch {
	case gateway.Signed(key, message, header.Get("Wechatpay-Signature")):
		return nil
	case isProbe(header):
		return fmt.Errorf("%w: it is WeChat Pay's test of whether signatures are checked", gateway.ErrSignature)
	case key == c.publicKey:
		return fmt.Errorf("%w under WECHATPAY_PUBLIC_KEY", gateway.ErrSignature)
	}
	return gateway.ErrSignature
}

// isProbe reports whether a signature is one of those that WeChat Pay spoils on purpose now and then.
func isProbe(header http.Header) bool {
	return strings.HasPrefix(header.Get("Wechatpay-Signature"), "WECHATPAY/SIGNTEST/")
}

// keyOf finds a key by its serial. While a merchant moves to public-key mode, messages come under both kinds.
func (c *Client) keyOf(ctx context.Context, serial string) (*rsa.PublicKey, error) {
	if strings.HasPrefix(serial, publicKeyPrefix) {
		if c.publicKey == nil {
			return nil, fmt.Errorf("it names the key %.64q, and WECHATPAY_PUBLIC_KEY and WECHATPAY_PUBLIC_KEY_ID are not set", serial)
		}
		if serial != c.cfg.PublicKeyID {
			return nil, fmt.Errorf("it names the key %.64q, which is not WECHATPAY_PUBLIC_KEY_ID", serial)
		}
		return c.publicKey, nil
	}
	if key := c.platform.key(serial); key != nil {
		return key, nil
	}
	c.platform.downloading.Lock()
	defer c.platform.downloading.Unlock()
	if c.platform.key(serial) == nil && time.Since(c.platform.triedAt) > downloadGap {
		// The download serves every waiting caller, so it must not end when this caller's context does.
		c.platform.err = c.download(context.WithoutCancel(ctx))
		c.platform.triedAt = time.Now()
	}
	if key := c.platform.key(serial); key != nil {
		return key, nil
	}
	if c.platform.err != nil {
		// The error is not wrapped, because its code must not be taken for the answer to the caller's own request.
		return nil, errors.New("the platform certificates cannot be downloaded: " + c.platform.err.Error())
	}
	return nil, fmt.Errorf("it names the certificate %.64q, which WeChat Pay does not list", serial)
}

func (p *certificates) key(serial string) *rsa.PublicKey {
	stored, _ := p.bySerial.Load(serial)
	cert, ok := stored.(*x509.Certificate)
	if !ok || time.Now().After(cert.NotAfter) {
		return nil
	}
	key, _ := cert.PublicKey.(*rsa.PublicKey)
	return key
}

// download fetches the platform certificates. The reply's signature cannot be checked without them, so they are
// trusted because they decrypt under the APIv3 key.
func (c *Client) download(ctx context.Context) error {
	reply, err := c.exchange(ctx, http.MethodGet, "/v3/certificates", nil)
	if err != nil {
		return err
	}
	var list struct {
		Data []struct {
			SerialNo    string    `json:"serial_no"`
			Certificate encrypted `json:"encrypt_certificate"`
		} `json:"data"`
	}
	if err := json.Unmarshal(reply.Body, &list); err != nil {
		return gateway.ErrMalformed
	}
	for _, item := range list.Data {
		text, err := c.decrypt(item.Certificate)
		if err != nil {
			return err
		}
		certs, err := gateway.ParseCertificates(string(text))
		if err != nil {
			return fmt.Errorf("%s %w", item.SerialNo, err)
		}
		c.platform.bySerial.Store(item.SerialNo, certs[0])
	}
	return nil
}

// Verify implements gateway.Gateway. WeChat Pay's signature probe fails here like any other bad signature.
func (c *Client) Verify(ctx context.Context, header http.Header, body []byte) (gateway.Trade, error) {
	if err := c.verify(ctx, header, body); err != nil {
		return gateway.Trade{}, err
	}
	var callback struct {
		EventType string    `json:"event_type"`
		Resource  encrypted `json:"resource"`
	}
	if err := json.Unmarshal(body, &callback); err != nil {
		return gateway.Trade{}, gateway.ErrMalformed
	}
	if !strings.HasPrefix(callback.EventType, "TRANSACTION.") {
		return gateway.Trade{}, nil
	}
	plain, err := c.decrypt(callback.Resource)
	if err != nil {
		return gateway.Trade{}, err
	}
	var t transaction
	if err := json.Unmarshal(plain, &t); err != nil {
		return gateway.Trade{}, gateway.ErrMalformed
	}
	return c.trade(t)
}

// Answer implements gateway.Gateway.
func (*Client) Answer(w http.ResponseWriter, status int) {
	body := map[string]string{"code": "SUCCESS", "message": "OK"}
	if status != http.StatusOK {
		body = map[string]string{"code": "FAIL", "message": http.StatusText(status)}
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body)
}
