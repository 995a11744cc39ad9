package e2e

import (
	"encoding/base64"
	"fmt"

	"github.com/stretchr/testify/require"

	gateways "cloudpc/internal/gateway/simulator"
)

// pay places an order, pays it at the gateway, and waits for the credit.
func (r *recorder) pay(c *customer, order J) {
	r.t.Helper()
	no := c.OK(placeOrder, order).Text("order_no")
	require.NoError(r.t, r.payments.Pay(r.t.Context(), no, gateways.Payment{}))
	c.awaitState("recharge/orders/"+no, "paid")
}

func (r *recorder) recordPayments(regular *customer) {
	bundle := r.admin.OK("POST /api/admin/recharge/packages", J{"name": "标准包", "price": 100, "bonus": 5, "original_price": 105}).Int("id")
	r.pay(regular, J{"pay_method": gateways.WeChat, "package_id": bundle})
	r.pay(regular, J{"pay_method": gateways.Alipay, "amount": 50.01})
	regular.OK("POST /api/recharge/orders/" + regular.order(gateways.WeChat, "20") + "/cancel")
	r.recordInvoices(regular)
	r.recordRefunds(regular)
}

func (r *recorder) recordInvoices(c *customer) {
	apply := func() string {
		return "invoices/" + c.OK("POST /api/invoices", J{"title": "示例有限公司", "tax_number": "91000000SAMPLE0001", "amount": 10}).Text("id")
	}
	c.OK("POST /api/" + apply() + "/cancel")
	r.admin.OK("POST /api/admin/"+apply()+"/reject", J{"reason": "抬头有误"})

	voided := apply()
	r.admin.OK("POST /api/admin/" + voided + "/approve")
	r.admin.OK("POST /api/admin/"+voided+"/void", J{"reason": "重开"})

	issued := apply()
	r.admin.OK("POST /api/admin/" + issued + "/approve")
	r.admin.OK("PUT /api/admin/"+issued+"/file", J{"official_no": "00000001", "file": base64.StdEncoding.EncodeToString([]byte("%PDF-1.4\n\x00发票\n%%EOF"))})

	apply()
}

func (r *recorder) recordRefunds(regular *customer) {
	request := func() string {
		return "refunds/" + regular.OK("POST /api/refunds", J{"reason": "项目已结束"}).Text("id")
	}
	regular.OK("POST /api/" + request() + "/cancel")
	r.admin.OK("POST /api/admin/"+request()+"/reject", J{"reason": "请先联系客服"})
	request()

	paid := r.customer("2")
	r.pay(paid, J{"pay_method": gateways.Alipay, "amount": 30})
	paid.awaitState(paid.approvedRefund(), "paid")

	// A refund that failed gives back the cash and the bonus. Asked for again, it waits for finance.
	failed := r.customer("2")
	r.pay(failed, J{"pay_method": gateways.WeChat, "amount": 40})
	r.payments.Inject(gateways.Fault{Action: "Refund", RefundStatus: gateways.RefundClosed, Times: 1})
	failed.awaitState(failed.approvedRefund(), "failed")
	failed.awaitState(failed.approvedRefund(), "by_hand")
}

func (r *recorder) leavePaymentsUnfinished(regular *customer) {
	c := r.customer("0")
	r.pay(c, J{"pay_method": gateways.WeChat, "amount": 60})
	r.payments.Inject(gateways.Fault{Action: "Refund", RefundStatus: gateways.RefundProcessing})
	calls := r.payments.Calls("Refund")
	refund := c.approvedRefund()
	eventually(r.t, "the gateway has the refund", func() bool { return r.payments.Calls("Refund") > calls })
	c.awaitState(refund, "processing")
	r.OpenRefund = c.OK(fmt.Sprint("GET /api/", refund)).Int("id")

	r.PendingOrder = regular.order(gateways.Alipay, "70")
}
