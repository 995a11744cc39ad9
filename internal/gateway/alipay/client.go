// Package alipay is a client of Alipay's open API with RSA2 signatures, in public-key or certificate mode.
package alipay

import (
	"bytes"
	"cmp"
	"context"
	"crypto/md5" //nolint:gosec // The protocol names certificates by it.
	"crypto/rsa"
	"crypto/x509"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding/simplifiedchinese"

	"cloudpc/internal/gateway"
)

// The products that a merchant's contract may grant. PagePay opens Alipay's cashier; the others give a QR code.
const (
	FaceToFace = "FACE_TO_FACE_PAYMENT"
	QROffline  = "QR_CODE_OFFLINE"
	PagePay    = "FAST_INSTANT_TRADE_PAY"
)

// Config is a merchant's application. Keys and certificates are given as their text.
type Config struct {
	AppID, SellerID string
	PrivateKey      string
	// PublicKey is Alipay's key or, in certificate mode, Alipay's certificate.
	PublicKey string
	// AppCert and RootCert select certificate mode.
	AppCert, RootCert string
	ProductCode       string
	GatewayURL        string
	NotifyURL         string
	// CashierURL is where browsers reach GatewayURL, if that is another address.
	CashierURL string
	// WAP says that the merchant has been granted mobile web payment.
	WAP bool
	// ReturnURL, followed by an order's number, is where a mobile web payment leads back to.
	ReturnURL string
}

// Client implements gateway.Gateway.
type Client struct {
	cfg       Config
	key       *rsa.PrivateKey
	publicKey *rsa.PublicKey

	appSN, rootSN, alipaySN string // empty in public-key mode
}

// New checks the keys against each other. Its errors name the setting at fault, and never repeat its value.
func New(cfg Config) (c *Client, err error) {
	c = &Client{cfg: cfg}
	c.key, err = gateway.ParsePrivateKey(cfg.PrivateKey)
	if err != nil {
		return nil, fmt.Errorf("ALIPAY_PRIVATE_KEY %w", err)
	}
	c.publicKey, err = gateway.ParsePublicKey(cfg.PublicKey)
	if err != nil {
		return nil, fmt.Errorf("ALIPAY_PUBLIC_KEY %w", err)
	}
	if c.publicKey.Equal(&c.key.PublicKey) {
		return nil, errors.New("ALIPAY_PUBLIC_KEY is the application's own public key (应用公钥); it must be Alipay's (支付宝公钥)")
	}
	if cfg.AppCert != "" || cfg.RootCert != "" {
		if err := c.loadCertificates(); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (c *Client) loadCertificates() error {
	app, err := gateway.ParseCertificates(c.cfg.AppCert)
	if err != nil {
		return fmt.Errorf("ALIPAY_APP_CERT %w", err)
	}
	if !c.key.PublicKey.Equal(app[0].PublicKey) {
		return errors.New("ALIPAY_APP_CERT is not the certificate of ALIPAY_PRIVATE_KEY")
	}
	theirs, err := gateway.ParseCertificates(c.cfg.PublicKey)
	if err != nil {
		return errors.New("in certificate mode, ALIPAY_PUBLIC_KEY must be alipayCertPublicKey_RSA2.crt")
	}
	roots, err := gateway.ParseCertificates(c.cfg.RootCert)
	if err != nil {
		return fmt.Errorf("ALIPAY_ROOT_CERT %w", err)
	}
	var rootSNs []string
	for _, root := range roots {
		if strings.HasSuffix(root.SignatureAlgorithm.String(), "-RSA") {
			rootSNs = append(rootSNs, certSN(root))
		}
	}
	if len(rootSNs) == 0 {
		return errors.New("ALIPAY_ROOT_CERT holds no RSA certificate; it must be alipayRootCert.crt")
	}
	c.appSN = certSN(app[0])
	c.alipaySN = certSN(theirs[0])
	c.rootSN = strings.Join(rootSNs, "_")
	return nil
}

// certSN returns the name by which Alipay refers to a certificate.
func certSN(cert *x509.Certificate) string {
	return fmt.Sprintf("%x", md5.Sum([]byte(cert.Issuer.String()+cert.SerialNumber.String()))) //nolint:gosec // As above.
}

type fields = map[string]string

// canonical is the text that is signed: the values unescaped, sorted by name.
func canonical(form url.Values) string {
	pairs := make([]string, 0, len(form))
	for _, name := range slices.Sorted(maps.Keys(form)) {
		pairs = append(pairs, name+"="+form.Get(name))
	}
	return strings.Join(pairs, "&")
}

func dropEmpty(form url.Values) {
	maps.DeleteFunc(form, func(_ string, values []string) bool { return values[0] == "" })
}

// signedParams returns every parameter of a call, with its signature.
func (c *Client) signedParams(method string, content fields, notifyURL, returnURL string) (url.Values, error) {
	encoded, err := json.Marshal(content)
	if err != nil {
		return nil, err
	}
	form := url.Values{
		"app_id": {c.cfg.AppID}, "method": {method}, "format": {"JSON"},
		"charset": {"utf-8"}, "sign_type": {"RSA2"}, "version": {"1.0"},
		"timestamp": {time.Now().In(gateway.Beijing).Format(time.DateTime)}, "biz_content": {string(encoded)},
		"notify_url": {notifyURL}, "return_url": {returnURL}, "app_cert_sn": {c.appSN}, "alipay_root_cert_sn": {c.rootSN},
	}
	dropEmpty(form)
	signature, err := gateway.Sign(c.key, canonical(form))
	form.Set("sign", signature)
	return form, err
}

// call makes one API call. A refusal is returned as a gateway.Error only if Alipay signed it, because callers act on
// its code and an unsigned one could come from anyone.
func (c *Client) call(ctx context.Context, method string, content fields, notifyURL string, out any) error {
	query, err := c.signedParams(method, content, notifyURL, "")
	if err != nil {
		return err
	}
	body := url.Values{"biz_content": query["biz_content"]}
	query.Del("biz_content")
	ctx, cancel := context.WithTimeout(ctx, gateway.CallTimeout)
	defer cancel()
	address := c.cfg.GatewayURL + "?" + query.Encode()
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, address, strings.NewReader(body.Encode()))
	if err != nil {
		return err
	}
	req.Header.Set("Content-Type", "application/x-www-form-urlencoded;charset=utf-8")
	reply, err := gateway.Send(req, gateway.MaxReply)
	if err == nil {
		err = c.decode(method, reply, out)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", method, err)
	}
	return nil
}

// unsignedError is a refusal that Alipay did not sign. It does not unwrap, so that gateway.CodeOf gives no code for it.
type unsignedError struct{ refusal *gateway.Error }

func (e *unsignedError) Error() string { return "unsigned error " + e.refusal.Error() }

// codeSuccess is the code of a reply that is not a refusal.
const codeSuccess = "10000"

// decode checks the signature of a reply, and reads its result into out.
func (c *Client) decode(method string, reply gateway.Reply, out any) error {
	if reply.Status != http.StatusOK {
		return fmt.Errorf("HTTP %d", reply.Status)
	}
	// GBK is converted before it is parsed, because the second byte of a character can be a backslash.
	inGBK := !utf8.Valid(reply.Body)
	if inGBK {
		reply.Body, _ = simplifiedchinese.GBK.NewDecoder().Bytes(reply.Body)
	}
	var envelope map[string]json.RawMessage
	var signature struct {
		Sign   string `json:"sign"`
		CertSN string `json:"alipay_cert_sn"`
	}
	if err := cmp.Or(json.Unmarshal(reply.Body, &envelope), json.Unmarshal(reply.Body, &signature)); err != nil {
		return gateway.ErrMalformed
	}
	inner, ok := envelope[strings.ReplaceAll(method, ".", "_")+"_response"]
	if !ok {
		inner = envelope["error_response"]
	}
	var status struct {
		Code    string `json:"code"`
		Msg     string `json:"msg"`
		SubCode string `json:"sub_code"`
		SubMsg  string `json:"sub_msg"`
	}
	if err := json.Unmarshal(inner, &status); err != nil {
		return gateway.ErrMalformed
	}
	refusal := &gateway.Error{Code: cmp.Or(status.SubCode, status.Code), Message: cmp.Or(status.SubMsg, status.Msg)}
	signed := c.signedReply(inner, signature.Sign, inGBK)
	switch {
	case signed && status.Code == codeSuccess:
		return json.Unmarshal(inner, out)
	case signed:
		return refusal
	case signature.Sign == "" && status.Code != codeSuccess:
		return &unsignedError{refusal}
	case signature.CertSN != "" && signature.CertSN != c.alipaySN:
		return fmt.Errorf("%w: Alipay signs with certificate %s; download it again as ALIPAY_PUBLIC_KEY",
			gateway.ErrSignature, signature.CertSN)
	}
	return fmt.Errorf("%w under ALIPAY_PUBLIC_KEY", gateway.ErrSignature)
}

// signedReply checks the bytes as they were sent and then, as Alipay's own SDK does, with their slashes unescaped.
func (c *Client) signedReply(inner []byte, signature string, inGBK bool) bool {
	for _, text := range [][]byte{inner, bytes.ReplaceAll(inner, []byte(`\/`), []byte("/"))} {
		if inGBK {
			text, _ = simplifiedchinese.GBK.NewEncoder().Bytes(text)
		}
		if gateway.Signed(c.publicKey, string(text), signature) {
			return true
		}
	}
	return false
}
