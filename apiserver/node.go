package apiserver

import (
	"cloudpc/store"
	"cloudpc/store/nodes"
)

func nodeEntries(path string, who access) route {
	return listRoute(path, who, "List what a node earned and gave",
		func(c *call, f nodes.NodeEntryFilter) (*store.List[nodes.NodeEntry], error) {
			return c.Store.NodeEntries(c.ctx, c.by, f)
		}, barePage)
}

// nodeRoutes are the same for a node's owner and for the node itself.
func nodeRoutes(node string, who access) []route {
	return []route{
		direct("GET "+node, who, "Read a node's credit and today's work", (*store.Store).Node),
		nodeEntries(node+"/entries", who),
		direct("GET "+node+"/customers", who, "List a node's customers, in the order in which it pays off their debts",
			(*store.Store).BoundCustomers),
		handle("POST "+node+"/customers", who, "Bind a customer by their security code",
			func(c *call, in nodes.NewBinding) (nodes.BoundCustomer, error) {
				return c.Store.BindCustomer(c.ctx, c.by, in, c.Config.RateLimits)
			}).says("绑定成功", "Bound"),
		direct("PUT "+node+"/customers", who, "Put a node's customers in order", (*store.Store).RankCustomers).
			says("已保存", "Saved"),
		direct("DELETE "+node+"/customers/{user_id}", who, "Unbind a customer", (*store.Store).UnbindCustomer).
			says("已解绑", "Unbound"),
		direct("POST "+node+"/gifts", who, "Give hours to a bound customer", (*store.Store).GiveHours).says("充值成功", "Given"),
	}
}

var _ = mount("Nodes with a key", append(nodeRoutes("/api/nodes/{id}", limitedKeys(store.NodeKey)),
	direct("POST /api/usage/node-work", serviceKeys, "Report work that a node did, which earns it credit",
		(*store.Store).RewardNode),
)...)

var _ = mount("My nodes", append(nodeRoutes("/api/user/nodes/{id}", customers),
	list("/api/user/nodes", customers, "List my nodes",
		func(c *call, _ none) *store.List[nodes.Node] {
			return c.Store.Nodes(nodes.NodeFilter{UserID: c.by.WalletID()})
		}),
	direct("POST /api/user/nodes/{id}/key", customers, "Get a new key for my node, which is shown once; the old one ends",
		(*store.Store).ResetNodeKey),
	handle("GET /api/user/security-code", customers, "Read my security code, and the nodes that have bound me",
		func(c *call, _ none) (nodes.SecurityCode, error) {
			return c.Store.SecurityCode(c.ctx, c.by)
		}),
	handle("POST /api/user/security-code", customers, "Get a new security code, which unbinds me from every node",
		func(c *call, _ none) (nodes.SecurityCode, error) {
			return c.Store.ResetSecurityCode(c.ctx, c.by)
		}),
)...)

var _ = mount("Nodes",
	list("/api/admin/nodes", adminsAndFinance, "List nodes",
		func(c *call, f nodes.NodeFilter) *store.List[nodes.Node] { return c.Store.Nodes(f) }),
	direct("POST /api/admin/nodes", admins, "Enrol a customer's node", (*store.Store).CreateNode).says("已创建", "Created"),
	direct("PUT /api/admin/nodes/{id}", admins, "Rename, disable or enable a node", (*store.Store).UpdateNode).
		says("已保存", "Saved"),
	direct("POST /api/admin/nodes/{id}/key", admins, "Reset a node's key; the new one is shown once", (*store.Store).ResetNodeKey),
	direct("GET /api/admin/nodes/{id}/customers", adminsAndFinance, "List a node's customers", (*store.Store).BoundCustomers),
	nodeEntries("/api/admin/nodes/{id}/entries", adminsAndFinance),
)
