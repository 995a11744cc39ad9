// Package messages keeps customers' inboxes, announcements, the alerts for staff, and the outbox that carries them
// out by mail and webhook. Each subject defines its own notices and alerts, and sends them from its own transaction.
package messages

import (
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/store/internal/db"
)

// Store is this subject's part of store.Store.
type Store struct{ db *db.DB }

// New returns the subject of an open database.
func New(database *db.DB) *Store { return &Store{db: database} }

// Template is a kind of notice or alert. Its content has fmt verbs.
type Template struct {
	Kind    string
	Title   i18n.Text
	Content i18n.Text
}

// message is a row of messages: one text in both languages, however many receive it.
type message struct {
	ID             int64           `db:"id"`
	Kind           string          `db:"kind"`
	TitleZH        string          `db:"title_zh"`
	TitleEN        string          `db:"title_en"`
	ContentZH      string          `db:"content_zh"`
	ContentEN      string          `db:"content_en"`
	AnnouncementID *int64          `db:"announcement_id"`
	CreatedAt      instant.Instant `db:"created_at"`
}

func addMessage(tx *db.Tx, template Template, args []any) int64 {
	content := template.Content.With(args...)
	return tx.Insert("messages", message{
		Kind: template.Kind, TitleZH: template.Title.ZH, TitleEN: template.Title.EN,
		ContentZH: content.ZH, ContentEN: content.EN, CreatedAt: tx.Now(),
	})
}

// Prune deletes the messages from before cutoff, with their notices and deliveries. Those of open alerts stay.
func Prune(tx *db.Tx, cutoff instant.Instant) {
	tx.Exec(`DELETE FROM messages WHERE created_at < ? AND id NOT IN (SELECT message_id FROM alerts WHERE resolved_at = 0)`, cutoff)
}

// Wording is a message as its reader sees it.
type Wording struct {
	Kind      string          `db:"kind" json:"type" col:"类型|Type"`
	Title     string          `db:"title_zh" json:"title" col:"标题|Title"`
	Content   string          `db:"content_zh" json:"content" col:"内容|Content"`
	TitleEN   string          `db:"title_en" json:"-"`
	ContentEN string          `db:"content_en" json:"-"`
	CreatedAt instant.Instant `db:"created_at" json:"created_at" col:"时间|Time"`
}

const wordingColumns = "m.kind, m.title_zh, m.title_en, m.content_zh, m.content_en, m.created_at"

func (w *Wording) localize(lang i18n.Lang) {
	if lang == i18n.EN {
		w.Title = w.TitleEN
		w.Content = w.ContentEN
	}
}
