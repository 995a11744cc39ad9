package apiserver

import (
	"fmt"

	"cloudpc/apiserver/internal/paperwork"
	"cloudpc/internal/brand"
	"cloudpc/internal/fault"
	"cloudpc/store"
	"cloudpc/store/payments"
)

const (
	pdfType = "application/pdf"
	ofdType = "application/ofd"
)

func downloadReceipt(c *call, in store.Target) error {
	v, _, err := c.Store.IssuedInvoice(c.ctx, c.by, in)
	if err != nil {
		return err
	}
	file, err := c.renderBranded(func(own brand.Brand) ([]byte, error) { return paperwork.Receipt(v, own, c.lang) })
	if err != nil {
		return fmt.Errorf("rendering the receipt: %w", err)
	}
	c.download("receipt-"+v.No+".pdf", pdfType, file)
	return nil
}

func downloadTaxInvoice(c *call, in store.Target) error {
	v, file, err := c.Store.IssuedInvoice(c.ctx, c.by, in)
	if err != nil {
		return err
	}
	if file == nil {
		return fault.NotFound
	}
	c.download("invoice-"+v.No+"."+v.FileType, "application/"+v.FileType, file)
	return nil
}

type staffInvoiceFilter struct {
	customerFilter
	payments.InvoiceFilter
}

var _ = mount("My refunds and invoices",
	direct("POST /api/invoices", customers, "Apply for an invoice", (*store.Store).ApplyForInvoice).
		says("开票申请已提交", "The application is sent"),
	list("/api/invoices", customers, "List my invoices",
		func(c *call, f payments.InvoiceFilter) *store.List[payments.Invoice] {
			return c.Store.Invoices(c.by.WalletID(), f)
		}),
	direct("GET /api/invoices/{id}", customers, "Read one of my invoices", (*store.Store).InvoiceDetail),
	direct("POST /api/invoices/{id}/cancel", customers, "Withdraw an application that awaits review", (*store.Store).CancelInvoice).
		says("已撤销", "Withdrawn"),
	raw("GET /api/invoices/{id}/receipt", customers, "Download the receipt of an issued invoice", downloadReceipt, pdfType),
	raw("GET /api/invoices/{id}/file", customers, "Download the official tax invoice, once file_type says that there is one",
		downloadTaxInvoice, pdfType, ofdType),
)

var _ = mount("Invoices",
	list("/api/admin/invoices", adminsAndFinance, "List invoices", func(c *call, in staffInvoiceFilter) *store.List[payments.Invoice] {
		return c.Store.Invoices(in.UserID, in.InvoiceFilter)
	}),
	direct("GET /api/admin/invoices/{id}", adminsAndFinance, "Read an invoice, with its customer's funds",
		(*store.Store).InvoiceDetail),
	direct("POST /api/admin/invoices/{id}/approve", financeStaff, "Approve an application, which issues its receipt",
		(*store.Store).ApproveInvoice).
		says("已通过", "Approved"),
	direct("POST /api/admin/invoices/{id}/reject", financeStaff, "Reject an application", (*store.Store).RejectInvoice).
		says("已驳回", "Rejected"),
	direct("POST /api/admin/invoices/{id}/void", financeStaff, "Void an issued invoice", (*store.Store).VoidInvoice).
		says("已作废", "Voided"),
	raw("GET /api/admin/invoices/{id}/receipt", adminsAndFinance, "Download the receipt", downloadReceipt, pdfType),
	direct("PUT /api/admin/invoices/{id}/file", financeStaff, "Attach the official tax invoice", (*store.Store).AttachInvoice).
		says("已上传", "Attached"),
	raw("GET /api/admin/invoices/{id}/file", adminsAndFinance, "Download the official tax invoice",
		downloadTaxInvoice, pdfType, ofdType),
)
