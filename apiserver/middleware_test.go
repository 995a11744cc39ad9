package apiserver

import (
	"fmt"
	"net/http/httptest"
	"testing"

	"github.com/gin-gonic/gin"
	"github.com/stretchr/testify/assert"

	"cloudpc/store"
)

func TestTheRequestLogNamesACallerByIDsAlone(t *testing.T) {
	for want, by := range map[string]store.Caller{
		"[]":                                    {IP: "192.0.2.1"},
		"[caller user user_id 7]":               {Realm: store.Customer, ID: 7, Name: "Li", TokenID: "secret"},
		"[caller member user_id 7 member_id 3]": {Realm: "member", ID: 3, UserID: 7},
		"[caller admin admin_id 7]":             {Realm: store.Staff, ID: 7},
		"[caller customer_key user_id 7]":       {Realm: store.CustomerKey, ID: 7},
		"[caller service_key app_id 7]":         {Realm: store.ServiceKey, ID: 7},
		"[caller node_key node_id 7]":           {Realm: store.NodeKey, ID: 7},
	} {
		g, _ := gin.CreateTestContext(httptest.NewRecorder())
		g.Request = httptest.NewRequestWithContext(t.Context(), "GET", "/", nil)
		identify := access{admit: func(c *call) error {
			c.by = by
			return nil
		}}
		new(Server).serve(g, route{access: identify, run: func(*call) error { return nil }})
		assert.Equal(t, want, fmt.Sprint(callerFields(g)))
	}
}
