package apps

import (
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/instant"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
)

// AppSite is a place where a customer uses apps, such as one of their shops.
type AppSite struct {
	ID        int64           `db:"id" json:"id" col:"ID|ID"`
	UserID    int64           `db:"user_id" json:"user_id" col:"用户ID|User ID"`
	Name      string          `db:"name" json:"name" col:"运营点|Site"`
	Address   string          `db:"address" json:"address" col:"地址|Address"`
	CreatedAt instant.Instant `db:"created_at" json:"created_at" col:"创建时间|Created"`
	DeletedAt instant.Instant `db:"deleted_at" json:"deleted_at" col:"删除时间|Deleted"`
}

// SiteFilter narrows the list of sites.
type SiteFilter struct {
	Keyword string `json:"keyword" in:"max=100" doc:"Part of a name or an address."`
	Deleted bool   `json:"include_deleted"`
}

func selectSites(userID int64, f SiteFilter) *db.Query[AppSite] {
	q := db.Select[AppSite]("*", "sites", "id")
	db.Equal(&q.Filter, "user_id", userID)
	q.Search(f.Keyword, "name", "address")
	if !f.Deleted {
		q.And("deleted_at = 0")
	}
	return q
}

// Sites lists the sites of one customer, or with 0 of all.
func (s *Store) Sites(userID int64, f SiteFilter) *db.List[AppSite] {
	return selectSites(userID, f).List(s.db)
}

func findSite(tx *db.Tx, userID, id int64) (AppSite, error) {
	var site AppSite
	found := tx.Get(&site, `SELECT * FROM sites WHERE id = ? AND user_id = ? AND deleted_at = 0`, id, userID)
	if !found {
		return AppSite{}, fault.SiteNotFound
	}
	return site, nil
}

// editSite saves one of the caller's sites, or with id 0 a new one.
func (s *Store) editSite(ctx context.Context, by caller.Caller, id int64, edit func(*AppSite)) (AppSite, error) {
	return db.Write(ctx, s.db, by, func(tx *db.Tx) (site AppSite, err error) {
		err = fleet.WithLivePayer(tx, by.WalletID(), func(*fleet.Payer) (err error) {
			site, err = saveSite(tx, by.WalletID(), id, edit)
			return err
		})
		return site, err
	})
}

func saveSite(tx *db.Tx, userID, id int64, edit func(*AppSite)) (AppSite, error) {
	before := AppSite{UserID: userID, CreatedAt: tx.Now()}
	if id != 0 {
		stored, err := findSite(tx, userID, id)
		if err != nil {
			return AppSite{}, err
		}
		before = stored
	}
	site := before
	edit(&site)
	if tx.Exists(`SELECT id FROM sites WHERE user_id = ? AND name = ? AND id <> ? AND deleted_at = 0`, userID, site.Name, id) {
		return AppSite{}, fault.SiteExists
	}
	if id == 0 {
		site.ID = tx.Insert("sites", site)
	} else {
		db.Save(tx, "sites", id, before, site)
	}
	return site, nil
}

// NewSite is a site to create.
type NewSite struct {
	Name    string `json:"name" in:"required,max=100"`
	Address string `json:"address" in:"required"`
}

// CreateSite adds a site of the caller's.
func (s *Store) CreateSite(ctx context.Context, by caller.Caller, in NewSite) (AppSite, error) {
	return s.editSite(ctx, by, 0, func(site *AppSite) {
		site.Name = in.Name
		site.Address = in.Address
	})
}

// SiteChange is a change to a site.
type SiteChange struct {
	db.Target
	Name    *string `json:"name" in:"min=1,max=100"`
	Address *string `json:"address" in:"min=1"`
}

// UpdateSite changes one of the caller's sites.
func (s *Store) UpdateSite(ctx context.Context, by caller.Caller, in SiteChange) (AppSite, error) {
	return s.editSite(ctx, by, in.ID, func(site *AppSite) {
		db.SetIfGiven(&site.Name, in.Name)
		db.SetIfGiven(&site.Address, in.Address)
	})
}

// DeleteSite takes a site out of use. Its records stay.
func (s *Store) DeleteSite(ctx context.Context, by caller.Caller, in db.Target) (AppSite, error) {
	return s.editSite(ctx, by, in.ID, func(site *AppSite) { site.DeletedAt = s.db.Clock() })
}
