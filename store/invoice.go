package store

import (
	"bytes"
	"context"
	"encoding/base64"
	"regexp"
	"strings"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/internal/secret"
	"cloudpc/internal/userinput"
)

// InvoiceStatus is how an application for an invoice stands.
type InvoiceStatus string

// The statuses. Only pending and issued invoices use up what may be invoiced.
const (
	InvoicePending   InvoiceStatus = "pending"
	InvoiceIssued    InvoiceStatus = "issued"
	InvoiceRejected  InvoiceStatus = "rejected"
	InvoiceCancelled InvoiceStatus = "cancelled"
	InvoiceVoid      InvoiceStatus = "void"
)

// Values lists the statuses.
func (InvoiceStatus) Values() []string {
	return []string{"pending", "issued", "rejected", "cancelled", "void"}
}

var invoiceStatusText = map[InvoiceStatus]i18n.Text{
	InvoicePending: i18n.T("待审核", "awaiting review"), InvoiceIssued: i18n.T("已开具", "issued"), InvoiceRejected: i18n.T("已驳回", "rejected"),
	InvoiceCancelled: i18n.T("已撤销", "withdrawn"), InvoiceVoid: i18n.T("已作废", "void"),
}

// Text words the status.
func (s InvoiceStatus) Text() i18n.Text { return invoiceStatusText[s] }

var (
	invoiceIssuedNotice = template{"invoice_issued", i18n.T("开票申请已通过", "Your invoice was approved"),
		i18n.T("%s（%s元）的收据已可下载。", "The receipt for %s (¥%s) is ready to download.")}
	invoiceAttachedNotice = template{"invoice_attached", i18n.T("税务发票已上传", "Your tax invoice is ready"),
		i18n.T("%s（%s元）的税务发票已可下载。", "The tax invoice for %s (¥%s) is ready to download.")}
	invoiceRefusedNotice = template{"invoice_refused", i18n.T("开票申请状态有变", "Your invoice was declined or voided"),
		i18n.T("%s %s：%s", "%s is %s: %s")}
	overInvoicedAlert = template{"over_invoiced", i18n.T("已开票的款项被退款", "Invoiced money was refunded"),
		i18n.T("用户 %d 的已开票金额比实付金额多%s元，请作废（红冲）相应的发票。", "Customer %d has been invoiced ¥%s more than they have now paid. Void an invoice of theirs.")}
)

// InvoiceRow is a row of invoices.
type InvoiceRow struct {
	ID         int64           `db:"id" json:"id"`
	No         string          `db:"invoice_no" json:"invoice_no" col:"申请单号|Number"`
	UserID     int64           `db:"user_id" json:"user_id" col:"用户ID|User ID"`
	Status     InvoiceStatus   `db:"status" json:"status" col:"状态|Status"`
	Title      string          `db:"title" json:"title" col:"抬头|Title"`
	TaxNumber  string          `db:"tax_number" json:"tax_number" col:"税号|Tax number" doc:"Empty for a private person."`
	Remark     string          `db:"remark" json:"remark" col:"备注|Remark"`
	Amount     money.Amount    `db:"amount" json:"amount" col:"金额|Amount"`
	Issuer     string          `db:"issuer" json:"issuer"`
	Seal       string          `db:"seal" json:"-"`
	OfficialNo string          `db:"official_no" json:"official_no" col:"税务发票号码|Tax invoice number"`
	FileType   string          `db:"file_type" json:"file_type" doc:"pdf or ofd once the official tax invoice is attached; empty before."`
	ReviewedBy string          `db:"reviewed_by" json:"reviewed_by" col:"审核人|Reviewer"`
	ReviewNote string          `db:"review_note" json:"review_note" col:"审核意见|Note"`
	CreatedAt  instant.Instant `db:"created_at" json:"created_at" col:"申请时间|Applied at"`
	ReviewedAt instant.Instant `db:"reviewed_at" json:"reviewed_at" col:"审核时间|Reviewed at"`
}

func (v *InvoiceRow) require(status InvoiceStatus) error {
	if v.Status != status {
		return fault.InvoiceStatus.With(v.Status.Text())
	}
	return nil
}

func (s *Store) sealInvoice(v *InvoiceRow) string {
	return secret.MAC(s.auditKey, plain([]any{"invoice", v.No, v.UserID, v.Status, v.Title, v.TaxNumber, v.Amount, v.Issuer, v.ReviewedAt})...)
}

// Invoice is an application as the API shows it.
type Invoice struct {
	InvoiceRow
	Party
}

// InvoiceFilter narrows a list of invoices.
type InvoiceFilter struct {
	Period
	Keyword string        `json:"keyword" in:"max=100" doc:"Part of a number, a title, a tax number, a company or a phone."`
	Status  InvoiceStatus `json:"status"`
}

// Invoices lists the invoices of one customer, or with 0 of all, newest first.
func (s *Store) Invoices(userID int64, f InvoiceFilter) *List[Invoice] {
	l := newList[Invoice](s, "v.*, "+partyColumns, "invoices v JOIN users u ON u.id = v.user_id", "v.id DESC")
	equal(&l.filter, "v.user_id", userID)
	equal(&l.filter, "v.status", f.Status)
	l.searchCustomers(f.Keyword, "v.invoice_no", "v.official_no", "v.title", "v.tax_number")
	l.during("v.created_at", f.Period, s.opts.Zone)
	return l
}

// InvoiceDetail is an invoice with its customer's funds as they are now.
type InvoiceDetail struct {
	Invoice
	Funds Funds `json:"funds"`
}

func (t *tx) invoiceDetail(viewer Caller, id int64) (d InvoiceDetail, err error) {
	l := t.Invoices(viewer.customer(), InvoiceFilter{})
	l.and("v.id = ?", id)
	if d.Invoice, err = l.first(t, i18n.ZH, fault.NotFound); err == nil {
		d.Funds = t.funds(d.UserID)
	}
	return d, err
}

// InvoiceDetail reads one invoice: any for staff, and their own for a customer.
func (s *Store) InvoiceDetail(ctx context.Context, by Caller, in Target) (InvoiceDetail, error) {
	return read(ctx, s, func(t *tx) (InvoiceDetail, error) { return t.invoiceDetail(by, in.ID) })
}

// IssuedInvoice reads an invoice that has a receipt, and the official file if one is attached.
func (s *Store) IssuedInvoice(ctx context.Context, by Caller, in Target) (v Invoice, file []byte, err error) {
	err = s.view(ctx, func(t *tx) error {
		d, err := t.invoiceDetail(by, in.ID)
		if v = d.Invoice; err != nil {
			return err
		}
		t.get(&file, `SELECT content FROM invoice_files WHERE invoice_id = ?`, v.ID)
		return v.require(InvoiceIssued)
	})
	return v, file, err
}

// NewInvoice is an application.
type NewInvoice struct {
	Title     string       `json:"title" in:"required,max=100"`
	TaxNumber string       `json:"tax_number" in:"narrow,max=40" doc:"Required unless personal is true."`
	Personal  bool         `json:"personal" doc:"The title is a private person's."`
	Amount    money.Amount `json:"amount" in:"required,fen,min=0.01,max=100000000"`
	Remark    string       `json:"remark" in:"max=200"`
}

var taxNumber = regexp.MustCompile(`^[0-9A-Z]{15,20}$`)

// ApplyForInvoice records the caller's application, which at once counts against what they may still invoice.
func (s *Store) ApplyForInvoice(ctx context.Context, by Caller, in NewInvoice) (InvoiceDetail, error) {
	v := InvoiceRow{UserID: by.ID, Status: InvoicePending, Title: in.Title, TaxNumber: strings.ToUpper(userinput.Ungroup(in.TaxNumber)), Amount: in.Amount, Remark: in.Remark}
	if !taxNumber.MatchString(v.TaxNumber) && (v.TaxNumber != "" || !in.Personal) {
		return InvoiceDetail{}, fault.Field("tax_number", i18n.T("必须是15到20位数字或字母", "must be 15 to 20 digits or letters"))
	}
	return write(ctx, s, by, func(t *tx) (InvoiceDetail, error) {
		err := t.changeLive(by.ID, func(*account) error {
			if most := t.funds(by.ID).Invoiceable; v.Amount > most {
				return fault.InvoiceTooLarge.With(most)
			}
			v.No, v.CreatedAt = t.serial("V"), t.now
			v.Seal = s.sealInvoice(&v)
			v.ID = t.insert("invoices", v)
			return nil
		})
		if err != nil {
			return InvoiceDetail{}, err
		}
		return t.invoiceDetail(by, v.ID)
	})
}

// changeInvoice applies fn to an invoice in a given status, and seals it again.
func (t *tx) changeInvoice(by Caller, id int64, status InvoiceStatus, fn func(*account, *InvoiceRow) error) (InvoiceDetail, error) {
	var owner *account
	err := changeOwned(t, by, "invoices", id, func(a *account, v *InvoiceRow) error {
		if err := v.require(status); err != nil {
			return err
		}
		intact := v.Seal == t.sealInvoice(v)
		if err := fn(a, v); err != nil {
			return err
		}
		if owner = a; intact { // An altered row stays where the audit can see it.
			v.Seal = t.sealInvoice(v)
		}
		return nil
	})
	if err != nil {
		return InvoiceDetail{}, err
	}
	owner.watchInvoices()
	return t.invoiceDetail(by, id)
}

// watchInvoices keeps an alert open for as long as a customer's invoices exceed what they have paid and kept paid.
func (a *account) watchInvoices() {
	if on, left := (alertOn{user: a.user.ID}), a.funds(a.user.ID).uninvoiced(); left < 0 {
		a.raise(overInvoicedAlert, on, a.user.ID, -left)
	} else {
		a.resolve(overInvoicedAlert, on)
	}
}

// CancelInvoice withdraws the caller's application.
func (s *Store) CancelInvoice(ctx context.Context, by Caller, in Target) (InvoiceDetail, error) {
	return write(ctx, s, by, func(t *tx) (InvoiceDetail, error) {
		return t.changeInvoice(by, in.ID, InvoicePending, func(_ *account, v *InvoiceRow) error { v.Status = InvoiceCancelled; return nil })
	})
}

// review is changeInvoice for finance, and goes into the admin log.
func (s *Store) review(ctx context.Context, by Caller, action string, id int64, status InvoiceStatus, note string, fn func(*account, *InvoiceRow) error) (InvoiceDetail, error) {
	return staffWrite(ctx, s, by, func(t *tx) (InvoiceDetail, error) {
		d, err := t.changeInvoice(by, id, status, fn)
		if err == nil {
			t.logAdmin(by, action, "invoice", id, values{"status": status},
				values{"status": d.Status, "user_id": d.UserID, "amount": d.Amount, "official_no": d.OfficialNo}, note)
		}
		return d, err
	})
}

// ApproveInvoice issues the receipt, if no refund since the application has taken its money.
func (s *Store) ApproveInvoice(ctx context.Context, by Caller, in Approval) (InvoiceDetail, error) {
	return s.review(ctx, by, "approve_invoice", in.ID, InvoicePending, in.Note, func(a *account, v *InvoiceRow) error {
		if most := a.funds(v.UserID).uninvoiced(); v.Amount > most {
			return fault.InvoiceTooLarge.With(max(most, 0))
		}
		v.Status, v.Issuer, v.ReviewedBy, v.ReviewNote, v.ReviewedAt = InvoiceIssued, a.settings().Issuer, by.Name, in.Note, a.now
		a.notify(invoiceIssuedNotice, "", v.No, v.Amount)
		return nil
	})
}

func (s *Store) refuseInvoice(ctx context.Context, by Caller, action string, in Rejection, from, to InvoiceStatus) (InvoiceDetail, error) {
	return s.review(ctx, by, action, in.ID, from, in.Reason, func(a *account, v *InvoiceRow) error {
		v.Status, v.ReviewedBy, v.ReviewNote, v.ReviewedAt = to, by.Name, in.Reason, a.now
		a.notify(invoiceRefusedNotice, "", v.No, to.Text(), in.Reason)
		return nil
	})
}

// RejectInvoice turns an application down.
func (s *Store) RejectInvoice(ctx context.Context, by Caller, in Rejection) (InvoiceDetail, error) {
	return s.refuseInvoice(ctx, by, "reject_invoice", in, InvoicePending, InvoiceRejected)
}

// VoidInvoice takes an issued invoice back, so that its amount can be invoiced again.
func (s *Store) VoidInvoice(ctx context.Context, by Caller, in Rejection) (InvoiceDetail, error) {
	return s.refuseInvoice(ctx, by, "void_invoice", in, InvoiceIssued, InvoiceVoid)
}

// Attachment is the official tax invoice.
type Attachment struct {
	Target
	OfficialNo string `json:"official_no" in:"narrow,max=40" doc:"The tax invoice's own number."`
	File       string `json:"file" in:"required,max=1000000" doc:"A PDF or OFD file of up to 750 kB, in base64."`
}

// AttachInvoice stores the official tax invoice, in place of any earlier one.
func (s *Store) AttachInvoice(ctx context.Context, by Caller, in Attachment) (InvoiceDetail, error) {
	file, err := base64.StdEncoding.DecodeString(in.File)
	var fileType string
	switch {
	case err != nil:
		return InvoiceDetail{}, fault.Field("file", i18n.T("不是有效的 base64", "is not valid base64"))
	case bytes.HasPrefix(file, []byte("%PDF-")):
		fileType = "pdf"
	case bytes.HasPrefix(file, []byte("PK\x03\x04")) && bytes.Contains(file, []byte("OFD.xml")):
		fileType = "ofd"
	default:
		return InvoiceDetail{}, fault.Field("file", i18n.T("必须是 PDF 或 OFD 文件", "must be a PDF or OFD file"))
	}
	return s.review(ctx, by, "attach_invoice", in.ID, InvoiceIssued, "", func(a *account, v *InvoiceRow) error {
		v.OfficialNo, v.FileType = in.OfficialNo, fileType
		a.exec(`INSERT INTO invoice_files (invoice_id, content) VALUES (?, ?) ON CONFLICT (invoice_id) DO UPDATE SET content = excluded.content`, v.ID, file)
		a.notify(invoiceAttachedNotice, "", v.No, v.Amount)
		return nil
	})
}
