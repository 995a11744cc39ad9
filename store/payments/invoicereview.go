package payments

import (
	"bytes"
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/userinput"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
	"cloudpc/store/internal/staffonly"
	"cloudpc/store/messages"
)

var (
	invoiceIssuedNotice = messages.Template{
		Kind:    "invoice_issued",
		Title:   i18n.T("开票申请已通过", "Your invoice was approved"),
		Content: i18n.T("%s（%s元）的收据已可下载。", "The receipt for %s (¥%s) is ready to download."),
	}
	invoiceAttachedNotice = messages.Template{
		Kind:    "invoice_attached",
		Title:   i18n.T("税务发票已上传", "Your tax invoice is ready"),
		Content: i18n.T("%s（%s元）的税务发票已可下载。", "The tax invoice for %s (¥%s) is ready to download."),
	}
	invoiceRefusedNotice = messages.Template{
		Kind:    "invoice_refused",
		Title:   i18n.T("开票申请状态有变", "Your invoice was declined or voided"),
		Content: i18n.T("%s %s：%s", "%s is %s: %s"),
	}
)

// invoiceAction is something that finance does to an invoice, as the admin log records it.
type invoiceAction struct {
	name         string
	invoiceID    int64
	from         InvoiceStatus // the status that the invoice must have
	note         string
	internalNote string
}

// changeInvoiceByStaff runs changeInvoice in a transaction of its own, and records it in the admin log.
func (s *Store) changeInvoiceByStaff(
	ctx context.Context, by caller.Caller, action invoiceAction, fn invoiceChange,
) (InvoiceDetail, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (InvoiceDetail, error) {
		staffonly.AddNote(tx, staffonly.Invoice, action.invoiceID, action.internalNote)
		v, err := changeInvoice(tx, by, action.invoiceID, action.from, fn)
		if err != nil {
			return v, err
		}
		adminlog.Record(tx, by, adminlog.Change{
			Action: action.name, TargetType: "invoice", TargetID: action.invoiceID, Description: action.note, InternalNote: action.internalNote,
			Before: adminlog.Values{"status": action.from},
			After:  adminlog.Values{"status": v.Status, "user_id": v.UserID, "amount": v.Amount, "official_no": v.OfficialNo},
		})
		return v, nil
	})
}

func (v *InvoiceRow) recordReview(by caller.Caller, note string, now instant.Instant) {
	v.ReviewedBy = by.Name
	v.ReviewNote = note
	v.ReviewedAt = now
}

// ApproveInvoice issues the receipt, if no refund since the application has taken its money.
func (s *Store) ApproveInvoice(ctx context.Context, by caller.Caller, in Approval) (InvoiceDetail, error) {
	action := invoiceAction{name: "approve_invoice", invoiceID: in.ID, from: InvoicePending, note: in.Note, internalNote: in.InternalNote}
	return s.changeInvoiceByStaff(ctx, by, action, func(payer *fleet.Payer, v *InvoiceRow) error {
		tx := payer.Tx()
		uninvoiced := fundsOf(tx, v.UserID).uninvoiced()
		if v.Amount > uninvoiced {
			return fault.InvoiceTooLarge.With(max(uninvoiced, 0))
		}
		v.Status = InvoiceIssued
		v.Issuer = settings.Of(tx).Issuer
		v.recordReview(by, in.Note, tx.Now())
		payer.Notify(invoiceIssuedNotice, v.No, v.Amount)
		return nil
	})
}

// NameMissingIssuers gives a payee to the receipts that were issued without one. It belongs inside adminlog.Write.
func NameMissingIssuers(tx *db.Tx, issuer string) error {
	ids := db.All[int64](tx, `SELECT id FROM invoices WHERE status = ? AND issuer = '' ORDER BY user_id, id`, InvoiceIssued)
	for _, id := range ids {
		_, err := changeInvoice(tx, caller.Automatic, id, InvoiceIssued, func(_ *fleet.Payer, v *InvoiceRow) error {
			v.Issuer = issuer
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// refuseInvoice returns the change that rejects or voids an invoice, and tells its customer why.
func refuseInvoice(by caller.Caller, status InvoiceStatus, reason string) invoiceChange {
	return func(payer *fleet.Payer, v *InvoiceRow) error {
		v.Status = status
		v.recordReview(by, reason, payer.Tx().Now())
		payer.Notify(invoiceRefusedNotice, v.No, status.Text(), reason)
		return nil
	}
}

// RejectInvoice turns an application down.
func (s *Store) RejectInvoice(ctx context.Context, by caller.Caller, in Rejection) (InvoiceDetail, error) {
	action := invoiceAction{name: "reject_invoice", invoiceID: in.ID, from: InvoicePending, note: in.Reason, internalNote: in.InternalNote}
	return s.changeInvoiceByStaff(ctx, by, action, refuseInvoice(by, InvoiceRejected, in.Reason))
}

// VoidInvoice takes an issued invoice back, so that its amount can be invoiced again.
func (s *Store) VoidInvoice(ctx context.Context, by caller.Caller, in Rejection) (InvoiceDetail, error) {
	action := invoiceAction{name: "void_invoice", invoiceID: in.ID, from: InvoiceIssued, note: in.Reason, internalNote: in.InternalNote}
	return s.changeInvoiceByStaff(ctx, by, action, refuseInvoice(by, InvoiceVoid, in.Reason))
}

// Attachment is the official tax invoice.
type Attachment struct {
	db.Target
	OfficialNo string `json:"official_no" in:"narrow,max=40" doc:"The tax invoice's own number."`
	File       string `json:"file" in:"required,max=1000000" doc:"A PDF or OFD file of up to 750 kB, in base64."`
}

// AttachInvoice stores the official tax invoice, in place of any earlier one.
func (s *Store) AttachInvoice(ctx context.Context, by caller.Caller, in Attachment) (InvoiceDetail, error) {
	file, fileType, err := decodeInvoiceFile(in.File)
	if err != nil {
		return InvoiceDetail{}, err
	}
	action := invoiceAction{name: "attach_invoice", invoiceID: in.ID, from: InvoiceIssued}
	return s.changeInvoiceByStaff(ctx, by, action, func(payer *fleet.Payer, v *InvoiceRow) error {
		v.OfficialNo = in.OfficialNo
		v.FileType = fileType
		payer.Tx().Exec(`INSERT INTO invoice_files (invoice_id, content) VALUES (?, ?)
			ON CONFLICT (invoice_id) DO UPDATE SET content = excluded.content`, v.ID, file)
		payer.Notify(invoiceAttachedNotice, v.No, v.Amount)
		return nil
	})
}

func decodeInvoiceFile(encoded string) (file []byte, fileType string, err error) {
	file, err = userinput.Base64(encoded)
	if err != nil {
		return nil, "", fault.InField("file", err)
	}
	if bytes.HasPrefix(file, []byte("%PDF-")) {
		return file, "pdf", nil
	}
	// An OFD file is a ZIP archive that contains OFD.xml.
	if bytes.HasPrefix(file, []byte("PK\x03\x04")) && bytes.Contains(file, []byte("OFD.xml")) {
		return file, "ofd", nil
	}
	return nil, "", fault.Field("file", i18n.T("必须是 PDF 或 OFD 文件", "must be a PDF or OFD file"))
}
