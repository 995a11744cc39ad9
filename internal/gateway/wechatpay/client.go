// Package wechatpay is a client of WeChat Pay API v3, for Native (QR code) and H5 (phone) payments to a directly signed merchant.
package wechatpay

import (
	"bytes"
	"cmp"
	"context"
	"crypto/aes"
	"crypto/cipher"
	"crypto/rand"
	"crypto/rsa"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"cloudpc/internal/gateway"
)

// Config is a merchant's account. Keys and certificates are given as their text.
type Config struct {
	MchID, AppID string
	APIv3Key     string
	PrivateKey   string
	// Cert is the merchant's certificate, which is needed only for its serial number; SerialNo may stand for it.
	Cert, SerialNo string
	// PublicKey and PublicKeyID select public-key mode. Without them, platform certificates are downloaded.
	PublicKey, PublicKeyID string
	// BaseURLs are tried in turn while there is no answer.
	BaseURLs  []string
	NotifyURL string
	// H5 says that the merchant has been granted H5 payment.
	H5 bool
	// ReturnURL, followed by an order's number, is where an H5 payment leads back to.
	ReturnURL string
}

// Client implements gateway.Gateway.
type Client struct {
	cfg       Config
	key       *rsa.PrivateKey
	aead      cipher.AEAD
	publicKey *rsa.PublicKey // nil in certificate mode
	platform  certificates
}

// New checks the keys against each other. Its errors name the setting at fault, and never repeat its value.
func New(cfg Config) (*Client, error) {
	if len(cfg.APIv3Key) != 32 {
		return nil, fmt.Errorf("WECHATPAY_API_V3_KEY must have 32 characters, not %d", len(cfg.APIv3Key))
	}
	block, err := aes.NewCipher([]byte(cfg.APIv3Key))
	if err != nil {
		return nil, err
	}
	c := &Client{cfg: cfg}
	c.aead, err = cipher.NewGCM(block)
	if err != nil {
		return nil, err
	}
	c.key, err = gateway.ParsePrivateKey(cfg.PrivateKey)
	if err != nil {
		return nil, fmt.Errorf("WECHATPAY_PRIVATE_KEY %w", err)
	}
	if err := cmp.Or(c.loadSerial(), c.loadPublicKey()); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Client) loadSerial() error {
	if c.cfg.Cert == "" {
		c.cfg.SerialNo = strings.ToUpper(c.cfg.SerialNo)
		if c.cfg.SerialNo == "" || strings.Trim(c.cfg.SerialNo, "0123456789ABCDEF") != "" {
			return errors.New("WECHATPAY_CERT (apiclient_cert.pem), or its serial number in hex as WECHATPAY_SERIAL_NO, is needed")
		}
		return nil
	}
	certs, err := gateway.ParseCertificates(c.cfg.Cert)
	if err != nil {
		return fmt.Errorf("WECHATPAY_CERT %w", err)
	}
	if !c.key.PublicKey.Equal(certs[0].PublicKey) {
		return errors.New("WECHATPAY_CERT is not the certificate of WECHATPAY_PRIVATE_KEY")
	}
	c.cfg.SerialNo = fmt.Sprintf("%X", certs[0].SerialNumber.Bytes())
	return nil
}

func (c *Client) loadPublicKey() (err error) {
	if c.cfg.PublicKey == "" && c.cfg.PublicKeyID == "" {
		return nil
	}
	if !strings.HasPrefix(c.cfg.PublicKeyID, publicKeyPrefix) {
		return errors.New("WECHATPAY_PUBLIC_KEY_ID must be the id that the merchant console shows beside the key, " +
			"beginning " + publicKeyPrefix)
	}
	if c.cfg.PublicKey == "" {
		return errors.New("WECHATPAY_PUBLIC_KEY (pub_key.pem) is not set, though WECHATPAY_PUBLIC_KEY_ID is")
	}
	c.publicKey, err = gateway.ParsePublicKey(c.cfg.PublicKey)
	if err != nil {
		return fmt.Errorf("WECHATPAY_PUBLIC_KEY %w", err)
	}
	if c.publicKey.Equal(&c.key.PublicKey) {
		return errors.New("WECHATPAY_PUBLIC_KEY is the merchant's own key; it must be WeChat Pay's (pub_key.pem)")
	}
	return nil
}

// call makes one API call, and decodes its reply once the signature holds.
func (c *Client) call(ctx context.Context, method, path string, in, out any) error {
	reply, err := c.exchange(ctx, method, path, in)
	if err != nil {
		return err
	}
	if err := c.verify(ctx, reply.Header, reply.Body); err != nil {
		return fmt.Errorf("WeChat Pay's reply: %w", err)
	}
	if out == nil {
		return nil
	}
	if err := json.Unmarshal(reply.Body, out); err != nil {
		return fmt.Errorf("WeChat Pay's reply: %w", gateway.ErrMalformed)
	}
	return nil
}

// exchange sends a request to each of the base URLs in turn, until one answers. It does not verify the reply.
func (c *Client) exchange(ctx context.Context, method, path string, in any) (reply gateway.Reply, err error) {
	var body []byte
	if in != nil {
		body, err = json.Marshal(in)
		if err != nil {
			return reply, err
		}
	}
	for _, base := range c.cfg.BaseURLs {
		attempt, cancel := context.WithTimeout(ctx, gateway.CallTimeout)
		reply, err = c.send(attempt, method, strings.TrimSuffix(base, "/")+path, body, gateway.MaxReply)
		cancel()
		if reply.Status != 0 || ctx.Err() != nil {
			break
		}
	}
	return reply, err
}

// send signs a request, and turns a refusal into a gateway.Error.
func (c *Client) send(ctx context.Context, method, address string, body []byte, limit int64) (gateway.Reply, error) {
	req, err := http.NewRequestWithContext(ctx, method, address, bytes.NewReader(body))
	if err != nil {
		return gateway.Reply{}, err
	}
	now := time.Now().Unix()
	nonce := rand.Text()
	signature, err := gateway.Sign(c.key, fmt.Sprintf("%s\n%s\n%d\n%s\n%s\n", method, req.URL.RequestURI(), now, nonce, body))
	if err != nil {
		return gateway.Reply{}, err
	}
	req.Header.Set("Authorization", fmt.Sprintf(
		`WECHATPAY2-SHA256-RSA2048 mchid=%q,nonce_str=%q,timestamp="%d",serial_no=%q,signature=%q`,
		c.cfg.MchID, nonce, now, c.cfg.SerialNo, signature))
	req.Header.Set("Accept", "application/json")
	req.Header.Set("Content-Type", "application/json")
	if c.publicKey != nil {
		req.Header.Set("Wechatpay-Serial", c.cfg.PublicKeyID)
	}
	reply, err := gateway.Send(req, limit)
	if err != nil || reply.Status/100 == 2 {
		return reply, err
	}
	refusal := &gateway.Error{}
	err = json.Unmarshal(reply.Body, refusal)
	if err != nil || refusal.Code == "" || reply.Status/100 != 4 {
		// Only a 4xx with a code is a definite refusal. After anything else, the call may have taken effect.
		return reply, fmt.Errorf("WeChat Pay answered HTTP %d %s", reply.Status, refusal.Code)
	}
	return reply, fmt.Errorf("WeChat Pay (request %s): %w", reply.Header.Get("Request-ID"), refusal)
}

// errorCode returns the error code in err without its underscores, which WeChat Pay's pages do not agree on.
func errorCode(err error) string { return strings.ReplaceAll(gateway.CodeOf(err), "_", "") }
