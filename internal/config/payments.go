package config

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"strings"

	"github.com/caarlos0/env/v11"

	"cloudpc/internal/gateway"
	"cloudpc/internal/gateway/alipay"
	"cloudpc/internal/gateway/wechatpay"
	"cloudpc/internal/userinput"
)

// WeChatPay is the merchant's account at WeChat Pay. A key or certificate is the path of its file, or its text.
type WeChatPay struct {
	MchID       string   `env:"MCH_ID"`
	AppID       string   `env:"APP_ID"`
	APIv3Key    string   `env:"API_V3_KEY"`
	PrivateKey  string   `env:"PRIVATE_KEY"`
	Cert        string   `env:"CERT"`
	SerialNo    string   `env:"SERIAL_NO"`
	PublicKey   string   `env:"PUBLIC_KEY"`
	PublicKeyID string   `env:"PUBLIC_KEY_ID"`
	BaseURLs    []string `env:"BASE_URL" envDefault:"https://api.mch.weixin.qq.com,https://api2.mch.weixin.qq.com"`
	H5          string   `env:"H5" envDefault:"off"`
}

// Alipay is the merchant's application at Alipay. A key or certificate is the path of its file, or its text.
type Alipay struct {
	AppID       string `env:"APP_ID"`
	SellerID    string `env:"SELLER_ID"`
	PrivateKey  string `env:"PRIVATE_KEY"`
	PublicKey   string `env:"PUBLIC_KEY"`
	AppCert     string `env:"APP_CERT"`
	RootCert    string `env:"ROOT_CERT"`
	ProductCode string `env:"PRODUCT_CODE" envDefault:"FACE_TO_FACE_PAYMENT"`
	GatewayURL  string `env:"GATEWAY_URL" envDefault:"https://openapi.alipay.com/gateway.do"`
	WAP         string `env:"WAP" envDefault:"off"`
	// CashierURL is no setting. The demo sets it, because browsers do not reach its simulator at GatewayURL.
	CashierURL string
}

// Payments is how customers pay. A gateway with none of its settings is not offered.
type Payments struct {
	PublicURL string    `env:"PUBLIC_URL"`
	WeChatPay WeChatPay `envPrefix:"WECHATPAY_"`
	Alipay    Alipay    `envPrefix:"ALIPAY_"`
}

// LoadPayments reads the payment settings alone, as the demo does from those of its simulator.
func LoadPayments(vars map[string]string) (Payments, error) {
	return env.ParseAsWithOptions[Payments](env.Options{Environment: vars})
}

// Gateways reads the keys, and returns a client for each gateway that is configured. It calls neither.
func (p Payments) Gateways() (set gateway.Set, err error) {
	set = gateway.Set{}
	w := p.WeChatPay
	a := p.Alipay
	h5, h5Err := readSwitch("WECHATPAY_H5", w.H5)
	wap, wapErr := readSwitch("ALIPAY_WAP", a.WAP)
	if err := cmp.Or(h5Err, wapErr); err != nil {
		return nil, err
	}
	if h5 || cmp.Or(w.MchID, w.AppID, w.APIv3Key, w.PrivateKey, w.Cert, w.SerialNo, w.PublicKey, w.PublicKeyID) != "" {
		set[gateway.WeChat], err = p.weChatPay(h5)
		if err != nil {
			return nil, err
		}
	}
	if wap || cmp.Or(a.AppID, a.SellerID, a.PrivateKey, a.PublicKey, a.AppCert, a.RootCert) != "" {
		set[gateway.Alipay], err = p.alipay(wap)
		if err != nil {
			return nil, err
		}
	}
	return set, nil
}

func (p Payments) weChatPay(h5 bool) (gateway.Gateway, error) {
	w := p.WeChatPay
	cfg := wechatpay.Config{
		MchID:       userinput.Narrow(w.MchID),
		AppID:       userinput.Narrow(w.AppID),
		APIv3Key:    w.APIv3Key,
		SerialNo:    userinput.Narrow(w.SerialNo),
		PublicKeyID: userinput.Narrow(w.PublicKeyID),
		BaseURLs:    splitList(w.BaseURLs),
		NotifyURL:   p.callbackURL(gateway.WeChat),
		H5:          h5,
		ReturnURL:   p.returnURL(),
	}
	err := cmp.Or(
		requireSet(map[string]string{
			"PUBLIC_URL": p.PublicURL, "WECHATPAY_MCH_ID": w.MchID, "WECHATPAY_APP_ID": w.AppID,
			"WECHATPAY_API_V3_KEY": w.APIv3Key, "WECHATPAY_PRIVATE_KEY": w.PrivateKey, "WECHATPAY_BASE_URL": cmp.Or(cfg.BaseURLs...),
		}),
		checkBaseURL("PUBLIC_URL", p.PublicURL),
		readKey("WECHATPAY_PRIVATE_KEY", w.PrivateKey, &cfg.PrivateKey),
		readKey("WECHATPAY_CERT", w.Cert, &cfg.Cert),
		readKey("WECHATPAY_PUBLIC_KEY", w.PublicKey, &cfg.PublicKey),
	)
	for _, base := range cfg.BaseURLs {
		err = cmp.Or(err, checkBaseURL("WECHATPAY_BASE_URL", base))
	}
	if err != nil {
		return nil, err
	}
	return wechatpay.New(cfg)
}

func (p Payments) alipay(wap bool) (gateway.Gateway, error) {
	a := p.Alipay
	cfg := alipay.Config{
		AppID:       userinput.Narrow(a.AppID),
		SellerID:    userinput.Narrow(a.SellerID),
		ProductCode: strings.ToUpper(userinput.Narrow(a.ProductCode)),
		GatewayURL:  a.GatewayURL,
		NotifyURL:   p.callbackURL(gateway.Alipay),
		CashierURL:  a.CashierURL,
		WAP:         wap,
		ReturnURL:   p.returnURL(),
	}
	err := cmp.Or(
		requireSet(map[string]string{
			"PUBLIC_URL": p.PublicURL, "ALIPAY_APP_ID": a.AppID, "ALIPAY_SELLER_ID": a.SellerID,
			"ALIPAY_PRIVATE_KEY": a.PrivateKey, "ALIPAY_PUBLIC_KEY": a.PublicKey,
		}),
		checkBaseURL("PUBLIC_URL", p.PublicURL),
		checkBaseURL("ALIPAY_GATEWAY_URL", a.GatewayURL),
		oneOf("ALIPAY_PRODUCT_CODE", cfg.ProductCode, alipay.FaceToFace, alipay.QROffline, alipay.PagePay),
		readKey("ALIPAY_PRIVATE_KEY", a.PrivateKey, &cfg.PrivateKey),
		readKey("ALIPAY_PUBLIC_KEY", a.PublicKey, &cfg.PublicKey),
		readKey("ALIPAY_APP_CERT", a.AppCert, &cfg.AppCert),
		readKey("ALIPAY_ROOT_CERT", a.RootCert, &cfg.RootCert),
	)
	if err != nil {
		return nil, err
	}
	return alipay.New(cfg)
}

func (p Payments) callbackURL(method gateway.Method) string {
	return strings.TrimRight(p.PublicURL, "/") + "/api/pay/" + string(method) + "/callback"
}

// returnURL, followed by an order's number, is the app's page for a phone that comes back from a cashier. The number is
// in the path, because Alipay adds a query of its own.
func (p Payments) returnURL() string { return strings.TrimRight(p.PublicURL, "/") + "/top-up/return/" }

// CheckPublicURL refuses an address that gateways would not call. On loopback, where only a simulator can, HTTP will do.
func (p Payments) CheckPublicURL() (loopback bool, err error) {
	if err := checkBaseURL("PUBLIC_URL", p.PublicURL); err != nil {
		return false, err
	}
	address, _ := url.Parse(p.PublicURL) // It has just been checked.
	loopback = isLoopback(address)
	if address.Scheme != "https" && !loopback {
		return false, errors.New("PUBLIC_URL is not an https:// address")
	}
	return loopback, nil
}

// readSwitch reads a setting that is on or off.
func readSwitch(name, value string) (on bool, err error) {
	value = strings.ToLower(cmp.Or(userinput.Narrow(value), "off"))
	return value == "on", oneOf(name, value, "on", "off")
}

// checkBaseURL is checkWebURL for an address that a path or a query is added to.
func checkBaseURL(name, raw string) error {
	if strings.ContainsAny(raw, "?#") {
		return fmt.Errorf("%s must not have a ? or # part", name)
	}
	return checkWebURL(name, raw)
}

// readKey sets *into to the text of a key, given as that text or as the path of its file. Its errors never repeat the
// value, which may be a mangled key.
func readKey(name, value string, into *string) error {
	// In base64, every RSA key and certificate of a usable size begins MII.
	if value == "" || strings.Contains(value, "-----BEGIN") || strings.HasPrefix(value, "MII") {
		*into = value
		return nil
	}
	raw, err := os.ReadFile(value)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s is neither a key nor the path of a file that can be read: %w", name, e.Err)
	}
	raw, err = userinput.Decode(raw)
	if err != nil || userinput.Trim(string(raw)) == "" {
		return fmt.Errorf("%s must be a text file (.pem, .crt or .txt) that holds the key; a .p12 file is not needed", name)
	}
	*into = string(raw)
	return nil
}
