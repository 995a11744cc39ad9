package gateway_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/gateway"
	"cloudpc/internal/gateway/simulator"
)

func (s *shop) check() (gateway.Findings, error) {
	checker, ok := s.Gateway.(gateway.Checker)
	require.True(s, ok)
	return checker.Check(s.Context())
}

func (s *shop) requireNothingLeftOpen() {
	for _, trade := range s.sim.Trades() {
		neverBegun := trade.Method == simulator.Alipay && !trade.Scanned
		require.True(s, trade.Closed || neverBegun, trade.OrderNo)
	}
}

func TestACheckSaysWhatItCannotProve(t *testing.T) {
	inEveryMode(t, func(s *shop) {
		s.settings["WECHATPAY_H5"] = "on"
		s.settings["ALIPAY_WAP"] = "on"
		s.connect()
		s.sim.Inject(simulator.Fault{Action: "Order", Probe: true, Times: 1})
		found, err := s.check()
		require.NoError(s, err)
		unproved := strings.Join(found.Unproved, "\n")
		if s.method == gateway.WeChat {
			assert.Contains(s, unproved, "registered for H5")
			assert.Equal(s, s.settings["WECHATPAY_PUBLIC_KEY"] != "", strings.Contains(unproved, "WECHATPAY_API_V3_KEY"))
		} else {
			assert.Regexp(s, `ALIPAY_SELLER_ID.*\n.*ALIPAY_WAP`, unproved)
		}
		s.requireNothingLeftOpen()
	})
}

func TestACheckNamesTheSettingAtFault(t *testing.T) {
	type vars = map[string]string
	certificates := simulator.Options{Certificates: true}
	anotherKey := open(t, gateway.Alipay, certificates, nil).settings["ALIPAY_PUBLIC_KEY"]
	for _, c := range []struct {
		want    string
		opts    simulator.Options
		changes vars
		fault   string
	}{
		{want: "under WECHATPAY_PUBLIC_KEY", changes: vars{"WECHATPAY_PUBLIC_KEY": anotherKey}},
		{want: "is not WECHATPAY_PUBLIC_KEY_ID", changes: vars{"WECHATPAY_PUBLIC_KEY_ID": "PUB_KEY_ID_1"}},
		{want: "WECHATPAY_PUBLIC_KEY_ID are not set", changes: vars{"WECHATPAY_PUBLIC_KEY": "", "WECHATPAY_PUBLIC_KEY_ID": ""}},
		{want: "WECHATPAY_APP_ID is wrong", changes: vars{"WECHATPAY_APP_ID": "wx0000000000000002"}},
		{want: "WECHATPAY_MCH_ID, WECHATPAY_PRIVATE_KEY", changes: vars{"WECHATPAY_MCH_ID": "1900000002"}},
		{want: "WECHATPAY_API_V3_KEY does not", opts: certificates, changes: vars{"WECHATPAY_API_V3_KEY": strings.Repeat("x", 32)}},
		{want: "WECHATPAY_H5 is on", opts: simulator.Options{NoMobile: true}, changes: vars{"WECHATPAY_H5": "on"}},
		{want: "WECHATPAY_MCH_ID has not been granted", fault: "NO_AUTH"},
		{want: "under ALIPAY_PUBLIC_KEY", changes: vars{"ALIPAY_PUBLIC_KEY": anotherKey}},
		{want: "ALIPAY_APP_ID is wrong", changes: vars{"ALIPAY_APP_ID": "2021000000000002"}},
		{want: "ALIPAY_SELLER_ID must be", changes: vars{"ALIPAY_SELLER_ID": "shop@example.com"}},
		{want: "ALIPAY_APP_CERT and", opts: certificates, changes: vars{"ALIPAY_APP_CERT": "", "ALIPAY_ROOT_CERT": ""}},
		{want: "not been granted ALIPAY_PRODUCT_CODE", fault: "ACQ.ACCESS_FORBIDDEN"},
	} {
		method := gateway.WeChat
		if strings.Contains(c.want, "ALIPAY") {
			method = gateway.Alipay
		}
		s := open(t, method, c.opts, c.changes)
		s.sim.Inject(simulator.Fault{Action: "Order", Code: c.fault})
		_, err := s.check()
		require.ErrorContains(t, err, c.want)
		s.requireNothingLeftOpen()
	}
}
