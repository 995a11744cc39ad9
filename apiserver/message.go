package apiserver

import (
	"cloudpc/store"
	"cloudpc/store/messages"
)

func announcements(c *call, p store.Period) *store.List[messages.Announcement] {
	return c.Store.Announcements(c.by.Realm, p)
}

var _ = mount("My messages",
	summedList("/api/messages", teamMembers, "List my inbox",
		func(c *call, f messages.NoticeFilter) *store.List[messages.Notice] {
			return c.Store.NoticesOf(c.by, f)
		},
		func(c *call, _ messages.NoticeFilter) (messages.Unread, error) {
			return c.Store.UnreadOf(c.ctx, c.by)
		}),
	handle("GET /api/messages/unread-count", teamMembers, "Count my unread messages", func(c *call, _ none) (messages.Unread, error) {
		return c.Store.UnreadOf(c.ctx, c.by)
	}),
	direct("POST /api/messages/{id}/read", teamMembers, "Mark a message as read", (*store.Store).MarkRead),
	handle("POST /api/messages/read-all", teamMembers, "Mark every message as read", func(c *call, _ none) (messages.Unread, error) {
		return c.Store.MarkRead(c.ctx, c.by, store.Target{})
	}),
	list("/api/announcements", teamMembers, "List announcements", announcements),
	raw("GET /api/events", teamMembers, "Stream `state` events (State) and `notice` events (Notice); Last-Event-ID resumes the notices",
		streamEvents, eventStream),
)

var _ = mount("Alerts and announcements",
	list("/api/admin/announcements", admins, "List announcements", announcements),
	direct("POST /api/admin/announcements", admins, "Publish an announcement to every customer", (*store.Store).Announce).
		says("已发布", "Published"),
	direct("DELETE /api/admin/announcements/{id}", admins, "Withdraw an announcement", (*store.Store).WithdrawAnnouncement).
		says("已撤回", "Withdrawn"),
	list("/api/admin/alerts", adminsAndFinance, "List alerts",
		func(c *call, f messages.AlertFilter) *store.List[messages.Alert] { return c.Store.Alerts(f) }),
	direct("POST /api/admin/alerts/{id}/acknowledge", adminsAndFinance, "Acknowledge an alert, which resolves one about an event",
		(*store.Store).AcknowledgeAlert).
		says("已确认", "Acknowledged"),
	handle("POST /api/admin/alerts/test", admins, "Send a test alert to every alert channel, and wait for each one's answer", sendTestAlert),
	list("/api/admin/deliveries", admins, "List outgoing mail and webhook calls",
		func(c *call, f messages.DeliveryFilter) *store.List[messages.Delivery] {
			return c.Store.Deliveries(f)
		}),
)
