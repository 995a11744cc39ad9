package simulator

import (
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"
)

const h5LinkLife = 5 * time.Minute

// mobileRefusal says why a cashier turns a phone's browser away, or gives "".
func mobileRefusal(r *http.Request, t *Trade) string {
	switch {
	case t.Mobile == nil:
		return ""
	case strings.Contains(r.UserAgent(), "MicroMessenger"):
		return "请在微信外打开订单 · Open the order outside WeChat"
	case t.Method == Alipay:
		return ""
	}
	// The domain of the callback stands for the one that the merchant has registered for H5 payment.
	domain := hostOf(t.NotifyURL)
	back := r.URL.Query().Get("redirect_url")
	payerIP, _, _ := net.SplitHostPort(r.RemoteAddr)
	switch {
	case back != "" && !sameHost(hostOf(back), domain):
		return "回跳地址的域名未配置 · The domain of redirect_url is not registered"
	case r.Method == http.MethodPost && t.Scanned:
		return "" // A payment that has begun may outlast its link.
	case r.Referer() == "":
		return "商家参数格式有误 · The request has no Referer"
	case !sameHost(hostOf(r.Referer()), domain):
		return "商家存在未配置的参数 · The domain of the Referer is not registered"
	case !sameHost(payerIP, t.Mobile.PayerIP):
		return "网络环境未能通过安全验证 · The payer's address is not the order's"
	case time.Since(t.Mobile.LinkedAt) > h5LinkLife:
		return "支付请求已失效 · The link is more than five minutes old"
	}
	return ""
}

func hostOf(address string) string {
	parsed, err := url.Parse(address)
	if err != nil {
		return ""
	}
	return parsed.Hostname()
}

// sameHost takes all names of the loopback for one, since the demo is opened under any of them.
func sameHost(a, b string) bool {
	isLoopback := func(host string) bool { return host == "localhost" || net.ParseIP(host).IsLoopback() }
	return a == b || (isLoopback(a) && isLoopback(b))
}

// wayBack is where a phone's cashier leads when the customer is done with it, paid or not. Other cashiers have none.
func (s *Simulator) wayBack(r *http.Request, t *Trade) string {
	switch {
	case t.Mobile == nil:
		return ""
	case t.Method == WeChat:
		return r.URL.Query().Get("redirect_url")
	case !t.Paid():
		return t.Mobile.QuitURL
	case t.Mobile.ReturnURL == "":
		return ""
	}
	form := url.Values{
		"method": {wapPay + ".return"}, "charset": {"utf-8"}, "version": {"1.0"}, "timestamp": {dateTime(time.Now())},
		"app_id": {AlipayAppID}, "seller_id": {SellerID},
		"out_trade_no": {t.OrderNo}, "trade_no": {t.TradeNo}, "total_amount": {yuan(t.Fen)},
	}
	form.Set("sign", s.signer(false).sign(signedText(form)))
	form.Set("sign_type", "RSA2")
	return t.Mobile.ReturnURL + "?" + form.Encode()
}
