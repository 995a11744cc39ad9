package payments

import (
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/money"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
)

// Package is a top-up on offer: its price goes into the wallet as cash, and its bonus on top.
type Package struct {
	ID            int64        `db:"id" json:"id" col:"ID|ID"`
	Name          string       `db:"name" json:"name" col:"名称|Name"`
	Description   string       `db:"description" json:"description" col:"说明|Description"`
	Price         money.Amount `db:"price" json:"price" col:"价格|Price"`
	Bonus         money.Amount `db:"bonus" json:"bonus" col:"赠送|Bonus"`
	OriginalPrice money.Amount `db:"original_price" json:"original_price" col:"原价|List price" doc:"Shown struck through; 0 for none."`
	Sort          int64        `db:"sort" json:"sort" col:"排序|Order" doc:"Lowest first."`
	Enabled       bool         `db:"enabled" json:"enabled" col:"启用|Enabled"`
}

const packageSorting = "sort, price, id"

// Packages lists every package, on sale or not.
func (s *Store) Packages() *db.List[Package] {
	return db.Select[Package]("*", "packages", packageSorting).List(s.db)
}

// Offer is what a customer may top up with.
type Offer struct {
	Items            []Package    `json:"items"`
	PayMethods       []PayMethod  `json:"pay_methods" doc:"Empty if no gateway is configured."`
	MobilePayMethods []PayMethod  `json:"mobile_pay_methods" doc:"Those of pay_methods that take an order with mobile."`
	MinAmount        money.Amount `json:"min_amount" doc:"Of a free amount."`
	MaxAmount        money.Amount `json:"max_amount"`
}

// Offer reads the packages on sale, and the limits of a free amount.
func (s *Store) Offer(ctx context.Context, offered []PayMethod) (Offer, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (Offer, error) {
		onSale := db.All[Package](tx, `SELECT * FROM packages WHERE enabled ORDER BY `+packageSorting)
		limits := settings.Of(tx)
		return Offer{Items: onSale, PayMethods: offered, MinAmount: limits.MinTopUp, MaxAmount: limits.MaxTopUp}, nil
	})
}

// PackageTerms are a package's optional fields. Absent ones stay as they are.
type PackageTerms struct {
	Description   *string       `json:"description" in:"max=200"`
	Bonus         *money.Amount `json:"bonus" in:"fen,max=1000000"`
	OriginalPrice *money.Amount `json:"original_price" in:"fen,max=2000000" doc:"0 for none."`
	Sort          *int64        `json:"sort" in:"max=1000000"`
	Enabled       *bool         `json:"enabled"`
}

// NewPackage is a package to be added.
type NewPackage struct {
	Name  string       `json:"name" in:"required,max=50"`
	Price money.Amount `json:"price" in:"required,fen,min=0.01,max=1000000"`
	PackageTerms
}

// PackageChange changes a package. Orders that exist keep their snapshot of it.
type PackageChange struct {
	db.Target
	Name  *string       `json:"name" in:"min=1,max=50"`
	Price *money.Amount `json:"price" in:"fen,min=0.01,max=1000000"`
	PackageTerms
}

func (p *Package) applyTerms(in PackageTerms) error {
	db.SetIfGiven(&p.Description, in.Description)
	db.SetIfGiven(&p.Bonus, in.Bonus)
	db.SetIfGiven(&p.Sort, in.Sort)
	db.SetIfGiven(&p.Enabled, in.Enabled)
	db.SetIfGiven(&p.OriginalPrice, in.OriginalPrice)
	if p.OriginalPrice != 0 && p.OriginalPrice < p.Price {
		return fault.Field("original_price", i18n.T("不能低于售价", "must not be below the price"))
	}
	return nil
}

// CreatePackage adds a package.
func (s *Store) CreatePackage(ctx context.Context, by caller.Caller, in NewPackage) (Package, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (Package, error) {
		p := Package{Name: in.Name, Price: in.Price, Enabled: true}
		if err := p.applyTerms(in.PackageTerms); err != nil {
			return p, err
		}
		p.ID = tx.Insert("packages", p)
		adminlog.Record(tx, by, adminlog.Change{
			Action: "create_package", TargetType: "package", TargetID: p.ID, After: adminlog.ValuesOf(p),
		})
		return p, nil
	})
}

// UpdatePackage changes a package.
func (s *Store) UpdatePackage(ctx context.Context, by caller.Caller, in PackageChange) (Package, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (Package, error) {
		var p Package
		found := tx.Get(&p, `SELECT * FROM packages WHERE id = ?`, in.ID)
		if !found {
			return p, fault.NotFound
		}
		loaded := p
		db.SetIfGiven(&p.Name, in.Name)
		db.SetIfGiven(&p.Price, in.Price)
		if err := p.applyTerms(in.PackageTerms); err != nil {
			return p, err
		}
		db.Save(tx, "packages", p.ID, loaded, p)
		adminlog.RecordDifferences(tx, by, adminlog.Change{
			Action: "update_package", TargetType: "package", TargetID: p.ID,
			Before: adminlog.ValuesOf(loaded), After: adminlog.ValuesOf(p),
		})
		return p, nil
	})
}

// DeletePackage removes a package.
func (s *Store) DeletePackage(ctx context.Context, by caller.Caller, in db.Target) (db.Ref, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (db.Ref, error) {
		var p Package
		deleted := tx.Get(&p, `DELETE FROM packages WHERE id = ? RETURNING *`, in.ID)
		if !deleted {
			return db.Ref{}, fault.NotFound
		}
		adminlog.Record(tx, by, adminlog.Change{
			Action: "delete_package", TargetType: "package", TargetID: p.ID, Before: adminlog.ValuesOf(p),
		})
		return db.Ref(in), nil
	})
}
