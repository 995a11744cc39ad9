package fleet

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"cloudpc/internal/billing"
	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
)

// PlanRow is a row of plans: hardware that customers may choose.
type PlanRow struct {
	ID   int64  `db:"id" json:"id" col:"ID|ID"`
	Name string `db:"name" json:"name" col:"名称|Name"`
	lifecycle.Hardware
	OwnPrice  money.Amount `db:"price_per_minute" json:"own_price" doc:"0 if it follows the global price."`
	Enabled   bool         `db:"enabled" json:"enabled" col:"启用|Enabled"`
	IsDefault bool         `db:"is_default" json:"is_default" col:"默认|Default"`

	DefaultImageID int64 `db:"default_image_id" json:"default_image_id" doc:"What a create installs unless it names an image. 0 is the standard image."`
}

// Plan is a plan with what it costs today.
type Plan struct {
	PlanRow
	EffectivePrice    money.Amount `db:"-" json:"price_per_minute" col:"每分钟价格|Price a minute"`
	RequiredBalance   money.Amount `db:"-" json:"required_balance" doc:"What create and start need."`
	AutoStopThreshold money.Amount `db:"-" json:"auto_stop_threshold" doc:"The part of the balance that a PC does not spend."`
	InStock           *bool        `db:"-" json:"in_stock" doc:"As the cloud said in the last 15 minutes; null if it has not. A create may be tried regardless."`
}

func plansQuery(rules *settings.Settings, stock map[int64]stockLevel, onSale bool) *db.Query[Plan] {
	q := db.Select[Plan]("*", "plans", "is_default DESC, id")
	q.AfterRead = func(p *Plan, _ i18n.Lang) {
		p.EffectivePrice = cmp.Or(p.OwnPrice, rules.Price)
		p.RequiredBalance = billing.RequiredToStart(rules.MinBalance, rules.AutoStopThreshold, p.EffectivePrice)
		p.AutoStopThreshold = rules.AutoStopThreshold
		p.InStock = stock[p.ID].hasAny()
	}
	if onSale {
		q.And("enabled")
	}
	return q
}

// Plans lists the plans, the default first.
func (s *Store) Plans(ctx context.Context, onSale bool) (*db.List[Plan], error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (*db.List[Plan], error) {
		return plansQuery(settings.Of(tx), stockOfPlans(tx), onSale).List(s.db), nil
	})
}

func plansOnSale(tx *db.Tx) []PlanRow {
	return db.All[PlanRow](tx, `SELECT * FROM plans WHERE enabled ORDER BY is_default DESC, id`)
}

func readPlan(tx *db.Tx, id int64) (Plan, error) {
	q := plansQuery(settings.Of(tx), stockOfPlans(tx), false)
	q.And("id = ?", id)
	return q.First(tx, i18n.ZH, fault.NotFound)
}

// choosePlan returns the first plan on sale that has all of the hardware that was asked for.
func choosePlan(tx *db.Tx, in NewPC) (Plan, error) {
	var offers []string
	for _, p := range plansQuery(settings.Of(tx), nil, true).Rows(tx, i18n.ZH, 1000, 0) {
		if p.satisfies(in) {
			return p, nil
		}
		offers = append(offers, fmt.Sprintf("gpu_type=%s cpu_cores=%d memory_gb=%d storage_gb=%d", p.GPUType, p.CPUCores, p.MemoryGB, p.StorageGB))
	}
	return Plan{}, fault.NoSuchPlan.With(strings.Join(offers, "; "))
}

func (p PlanRow) satisfies(in NewPC) bool {
	fits := func(asked, has int64) bool { return asked == 0 || asked == has }
	gpuFits := in.GPUType == "" || strings.EqualFold(strings.ReplaceAll(in.GPUType, " ", ""), p.GPUType)
	return gpuFits && fits(in.PlanID, p.ID) && fits(in.CPUCores, p.CPUCores) && fits(in.MemoryGB, p.MemoryGB) && fits(in.StorageGB, p.StorageGB)
}

// PlanTerms are what may change of a plan. Absent fields stay as they are.
type PlanTerms struct {
	Name      *string       `json:"name" in:"min=1,max=100"`
	Price     *money.Amount `json:"price_per_minute" in:"max=10000" doc:"0 follows the global price."`
	Enabled   *bool         `json:"enabled"`
	IsDefault *bool         `json:"is_default"`

	DefaultImageID *int64 `json:"default_image_id" doc:"An image that the catalogue offers to everyone, or 0 for the standard one."`
}

// NewPlan is a plan to be added. Its hardware never changes afterwards.
type NewPlan struct {
	PlanTerms
	GPUType   string `json:"gpu_type" in:"required,narrow,max=50" doc:"As CompShare spells it."`
	CPUCores  int64  `json:"cpu_cores" in:"required,min=1,max=512"`
	MemoryGB  int64  `json:"memory_gb" in:"required,min=1,max=4096"`
	StorageGB int64  `json:"storage_gb" in:"required,min=1,max=32000"`
}

// PlanChange changes a plan. PCs that exist keep their price, unless a PriceCut follows.
type PlanChange struct {
	db.Target
	PlanTerms
}

var errDefaultPlan = fault.Field("is_default", i18n.T("必须有一个启用的默认配置，请先将另一个配置设为默认", "one enabled plan must be the default; make another the default first"))

// applyTerms changes a plan that may have no row yet.
func (p *PlanRow) applyTerms(in PlanTerms) error {
	wasDefault := p.IsDefault
	db.SetIfGiven(&p.DefaultImageID, in.DefaultImageID)
	db.SetIfGiven(&p.Name, in.Name)
	db.SetIfGiven(&p.OwnPrice, in.Price)
	db.SetIfGiven(&p.Enabled, in.Enabled)
	db.SetIfGiven(&p.IsDefault, in.IsDefault)
	if (wasDefault && !p.IsDefault) || (p.IsDefault && !p.Enabled) {
		return errDefaultPlan
	}
	return nil
}

func keepOneDefault(tx *db.Tx, p PlanRow) {
	if p.IsDefault {
		tx.Exec(`UPDATE plans SET is_default = FALSE WHERE id <> ?`, p.ID)
	}
}

// CreatePlan adds a plan. One that goes on sale is checked against the cloud first.
func (s *Store) CreatePlan(ctx context.Context, by caller.Caller, in NewPlan) (Plan, error) {
	return writeAskingCloud(ctx, s, by, func(tx *db.Tx, answers cloudAnswers) (Plan, error) {
		exists := tx.Exists(`SELECT id FROM plans WHERE lower(gpu_type) = lower(?) AND cpu_cores = ? AND memory_gb = ? AND storage_gb = ?`,
			in.GPUType, in.CPUCores, in.MemoryGB, in.StorageGB)
		if exists {
			return Plan{}, fault.PlanExists
		}
		hardware := lifecycle.Hardware{GPUType: in.GPUType, CPUCores: in.CPUCores, MemoryGB: in.MemoryGB, StorageGB: in.StorageGB}
		p := PlanRow{Name: in.GPUType, Enabled: true, Hardware: hardware}
		if err := p.applyTerms(in.PlanTerms); err != nil {
			return Plan{}, err
		}
		if err := s.checkPlan(tx, answers, PlanRow{}, p); err != nil {
			return Plan{}, err
		}
		p.ID = tx.Insert("plans", p)
		keepOneDefault(tx, p)
		adminlog.Record(tx, by, adminlog.Change{Action: "create_plan", TargetType: "plan", TargetID: p.ID, After: adminlog.ValuesOf(p)})
		return readPlan(tx, p.ID)
	})
}

// UpdatePlan changes a plan.
func (s *Store) UpdatePlan(ctx context.Context, by caller.Caller, in PlanChange) (Plan, error) {
	return writeAskingCloud(ctx, s, by, func(tx *db.Tx, answers cloudAnswers) (Plan, error) {
		p, err := readPlan(tx, in.ID)
		if err != nil {
			return Plan{}, err
		}
		before := p
		if err := p.applyTerms(in.PlanTerms); err != nil {
			return Plan{}, err
		}
		if err := s.checkPlan(tx, answers, before.PlanRow, p.PlanRow); err != nil {
			return Plan{}, err
		}
		db.Save(tx, "plans", p.ID, before.PlanRow, p.PlanRow)
		keepOneDefault(tx, p.PlanRow)
		adminlog.RecordDifferences(tx, by, adminlog.Change{
			Action: "update_plan", TargetType: "plan", TargetID: p.ID,
			Before: adminlog.ValuesOf(before.PlanRow), After: adminlog.ValuesOf(p.PlanRow),
		})
		after, err := readPlan(tx, p.ID)
		if err != nil {
			return Plan{}, err
		}
		announcePlanPrice(tx, before, after)
		return after, nil
	})
}
