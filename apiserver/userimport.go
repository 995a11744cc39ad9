package apiserver

import (
	"bytes"
	"cmp"
	"fmt"

	"cloudpc/internal/document/export"
	"cloudpc/internal/roster"
	"cloudpc/store/accounts"
)

type templateFormat export.Format

// Values lists the formats.
func (templateFormat) Values() []string { return []string{string(export.XLSX), string(export.CSV)} }

type templateQuery struct {
	Format templateFormat `json:"format" doc:"xlsx by default."`
}

func downloadImportTemplate(c *call, in templateQuery) error {
	format := cmp.Or(export.Format(in.Format), export.XLSX)
	var file bytes.Buffer
	table, err := export.New(&file, format, roster.CustomerHeadings(c.lang))
	if err == nil {
		err = table.Close()
	}
	if err != nil {
		return fmt.Errorf("writing the template: %w", err)
	}
	c.download("customers-template."+string(format), format.ContentType(), file.Bytes())
	return nil
}

var _ = mount("Customers",
	handle("POST /api/admin/users/import", admins, "Add customers from a CSV or XLSX file: all of them, or none",
		func(c *call, in accounts.UserImport) (accounts.ImportedUsers, error) {
			return c.Store.ImportUsers(c.ctx, c.by, in, c.lang)
		}).takesUpTo(maxImportBody),
	raw("GET /api/admin/users/import-template", admins, "Download an empty file with the headings for an import",
		downloadImportTemplate, export.XLSX.ContentType(), export.CSV.ContentType()),
)
