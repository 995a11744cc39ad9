package apiserver

import (
	"cloudpc/store"
	"cloudpc/store/payments"
)

type staffRefundFilter struct {
	customerFilter
	payments.RefundFilter
}

var _ = mount("My refunds and invoices",
	handle("GET /api/user/funds", customers, "Read how much I can have refunded or invoiced",
		func(c *call, _ none) (payments.Funds, error) {
			return c.Store.Funds(c.ctx, c.by.WalletID())
		}),
	direct("POST /api/refunds", customers, "Ask for my cash balance back", (*store.Store).RequestRefund).
		says("退款申请已提交", "The request is sent"),
	list("/api/refunds", customers, "List my refunds", func(c *call, f payments.RefundFilter) *store.List[payments.RefundRequest] {
		return c.Store.Refunds(c.by.WalletID(), f)
	}),
	direct("GET /api/refunds/{id}", customers, "Read one of my refunds", (*store.Store).RefundDetail),
	direct("POST /api/refunds/{id}/cancel", customers, "Withdraw a request that awaits review", (*store.Store).CancelRefund).
		says("已撤销", "Withdrawn"),
)

var _ = mount("Refunds",
	list("/api/admin/refunds", adminsAndFinance, "List refunds",
		func(c *call, in staffRefundFilter) *store.List[payments.RefundRequest] {
			return c.Store.Refunds(in.UserID, in.RefundFilter)
		}),
	direct("POST /api/admin/refunds", financeStaff, "Ask for a refund on a customer's behalf", (*store.Store).RequestRefundFor).
		says("退款申请已提交", "The request is sent"),
	direct("GET /api/admin/refunds/{id}", adminsAndFinance, "Read a refund, with its customer's funds",
		(*store.Store).RefundDetail),
	handle("POST /api/admin/refunds/{id}/approve", financeStaff,
		"Approve a refund: stop the PC, hold the cash that is left, and send it back",
		func(c *call, in payments.Approval) (payments.RefundDetail, error) {
			return c.Store.ApproveRefund(c.ctx, c.by, in, c.Gateways.Methods())
		}).says("已通过", "Approved"),
	direct("POST /api/admin/refunds/{id}/reject", financeStaff, "Reject a refund", (*store.Store).RejectRefund).
		says("已驳回", "Rejected"),
	direct("POST /api/admin/refunds/{id}/mark-paid", financeStaff, "Record that the parts that are by_hand or stuck were paid by hand",
		(*store.Store).MarkRefundPaid).
		says("已记录", "Recorded"),
)
