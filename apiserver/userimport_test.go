package apiserver

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"cloudpc/store"
)

const importUsers = "POST /api/admin/users/import"

func TestACustomerFromTheTemplateSignsInToTheirOpeningBalance(t *testing.T) {
	a := newAPI(t)
	book, err := excelize.OpenReader(bytes.NewReader(a.owner.OK("GET /api/admin/users/import-template").Body))
	require.NoError(t, err)
	require.NoError(t, book.SetSheetRow(book.GetSheetName(0), "A2", &[]any{"星河设计", "张三", 13700000001, nil, 100.5, 20}))
	filled, err := book.WriteToBuffer()
	require.NoError(t, err)
	body := J{"file": base64.StdEncoding.EncodeToString(filled.Bytes())}
	a.member(store.Finance).Refused("403 FORBIDDEN", importUsers, body)
	given := a.owner.OK(importUsers, body).Text("rows.0.password")

	u := a.Customer("13700000001", given)
	assert.Equal(t, true, u.OK("GET /api/user/me").At("must_change_password"))
	entry := u.OK("GET /api/billing/balance-logs?change_type=opening")
	assert.Equal(t, []string{"opening_balance", "100.50", "20.00"},
		[]string{entry.Text("items.0.kind"), entry.Text("items.0.cash_amount"), entry.Text("items.0.bonus_amount")})
	assert.Contains(t, string(u.OK("GET /api/billing/balance-logs?format=csv").Body), "期初余额,120.50")
	u.Refused("400 INVALID_PARAMETER", "PUT /api/user/password", J{"old_password": given, "new_password": given})
	u.OK("PUT /api/user/password", J{"old_password": given, "new_password": "my own password"})
	assert.Equal(t, false, a.Customer("13700000001", "my own password").OK("GET /api/user/me").At("must_change_password"))
}

func TestAnImportTakesFiveThousandRowsInTwoMegabytes(t *testing.T) {
	a := newAPI(t)
	var file bytes.Buffer
	file.WriteString("公司名称,联系人,手机号,现金余额,备注\n")
	for i := range 5000 {
		fmt.Fprintf(&file, "公司%d,张三,%d,1.01,%s\n", i, 13_700_000_000+i, strings.Repeat("x", 370))
	}
	file.WriteString(strings.Repeat("\n", 2<<20-file.Len()))
	imported := a.owner.OK(importUsers, J{"file": base64.StdEncoding.EncodeToString(file.Bytes())})
	assert.Equal(t, []string{"5050.00", "added", "备注"}, []string{imported.Text("total_cash"), imported.Text("rows.4999.result"), imported.Text("ignored_columns.0")})
	assert.Equal(t, "#1–#5000", a.owner.OK("GET /api/admin/logs/admin-operations?action=import_users").Text("items.0.description"))

	file.WriteString("\n")
	a.owner.Refused("400 INVALID_PARAMETER", importUsers, J{"file": base64.StdEncoding.EncodeToString(file.Bytes())})
	a.owner.Refused("400 INVALID_PARAMETER", importUsers, J{"file": "公司名称"})
	a.owner.Refused("413 BODY_TOO_LARGE", importUsers, J{"file": strings.Repeat("A", maxImportBody)})
}
