package payments

import (
	"cmp"
	"context"
	"slices"
	"time"

	"cloudpc/internal/fault"
	"cloudpc/internal/gateway"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
)

// ShownTerms are what the customer was shown of a package. An absent one is not compared.
type ShownTerms struct {
	ShownAmount *money.Amount `json:"shown_amount,omitempty" in:"fen,max=1000000" doc:"409 PACKAGE_CHANGED if the package's price is another."`
	ShownBonus  *money.Amount `json:"shown_bonus,omitempty" in:"fen,max=1000000" doc:"409 PACKAGE_CHANGED if the package's bonus is another."`
}

// requireUnchanged refuses a package that is no longer as it was shown, and gives its present terms.
func (shown ShownTerms) requireUnchanged(p Package) error {
	if *cmp.Or(shown.ShownAmount, &p.Price) == p.Price && *cmp.Or(shown.ShownBonus, &p.Bonus) == p.Bonus {
		return nil
	}
	refusal := fault.PackageChanged.With(p.Price, p.Bonus)
	refusal.Data = map[string]money.Amount{"amount": p.Price, "bonus": p.Bonus}
	return refusal
}

// PayerDevice says where an order will be paid.
type PayerDevice struct {
	Mobile bool `json:"mobile,omitempty" doc:"Pay in this phone's browser, and not by QR code. Only for the offer's mobile_pay_methods."`
}

// OfferedMethods lists the gateways that can be paid on the device.
func (d PayerDevice) OfferedMethods(gateways gateway.Set) []PayMethod {
	if d.Mobile {
		return gateways.MobileMethods()
	}
	return gateways.Methods()
}

func (d PayerDevice) nameOf(method PayMethod) i18n.Text {
	if d.Mobile {
		return i18n.T("在手机浏览器中使用%s", "%s in a phone's browser").With(method.Name())
	}
	return method.Name()
}

// NewOrder asks for a package or for a free amount.
type NewOrder struct {
	Method    PayMethod    `json:"pay_method" in:"required"`
	PackageID int64        `json:"package_id"`
	Amount    money.Amount `json:"amount" in:"fen,min=0.01,max=1000000" doc:"Instead of package_id."`
	ShownTerms
	PayerDevice
}

// CreateOrder records an order before its gateway hears of it. OpenOrder makes it payable.
func (s *Store) CreateOrder(ctx context.Context, by caller.Caller, in NewOrder, offered []PayMethod) (db.Ref, error) {
	return db.Write(ctx, s.db, by, func(tx *db.Tx) (db.Ref, error) { return addOrder(tx, by, in, offered) })
}

func addOrder(tx *db.Tx, by caller.Caller, in NewOrder, offered []PayMethod) (db.Ref, error) {
	userID := by.WalletID()
	limits := settings.Of(tx)
	if !slices.Contains(offered, in.Method) {
		return db.Ref{}, fault.MethodNotOffered.With(in.nameOf(in.Method))
	}
	p, err := orderedPackage(tx, in, limits)
	if err != nil {
		return db.Ref{}, err
	}
	balance := tx.Amount(`SELECT cash + bonus FROM users WHERE id = ?`, userID)
	if balance+p.Price+p.Bonus > money.Max {
		return db.Ref{}, fault.BalanceTooHigh("amount")
	}
	expiry := tx.Now().Add(time.Duration(limits.OrderMinutes) * time.Minute)
	id := tx.Insert("orders", OrderRow{
		No: newOrderNo(tx, userID), UserID: userID, Method: in.Method, Amount: p.Price, Bonus: p.Bonus, Status: orderUnopened,
		MemberID: by.MemberID(), PackageID: p.ID, PackageName: p.Name, OriginalPrice: p.OriginalPrice,
		Mobile: in.Mobile, CreatedAt: tx.Now(), ExpiresAt: instant.Unix(expiry.Seconds()),
	})
	return db.Ref{ID: id}, nil
}

// orderedPackage returns what an order asks for. A free amount is a package that has nothing but a price.
func orderedPackage(tx *db.Tx, in NewOrder, limits *settings.Settings) (Package, error) {
	if in.PackageID == 0 {
		return Package{Price: in.Amount}, checkFreeAmount(in.Amount, limits)
	}
	var p Package
	onSale := tx.Get(&p, `SELECT * FROM packages WHERE id = ? AND enabled`, in.PackageID)
	if !onSale {
		return p, fault.PackageNotOnSale
	}
	if in.Amount != 0 && in.Amount != p.Price {
		return p, fault.Field("amount", i18n.T("与套餐价格（%s元）不符", "is not the package's price of ¥%s").With(p.Price))
	}
	return p, in.requireUnchanged(p)
}

func checkFreeAmount(amount money.Amount, limits *settings.Settings) error {
	if amount == 0 {
		return fault.Field("amount", i18n.T("请填写金额，或用 package_id 选择套餐", "is required unless package_id names a package"))
	}
	if amount < limits.MinTopUp || amount > limits.MaxTopUp {
		return fault.Field("amount", i18n.T("必须在%s元到%s元之间", "must be from ¥%s to ¥%s").With(limits.MinTopUp, limits.MaxTopUp))
	}
	return nil
}

// OpenOrder records what the gateway said to a new order, and with a QR code starts the order's workflow.
func (s *Store) OpenOrder(ctx context.Context, no string, checkout gateway.Checkout, problem error) error {
	return s.db.Update(ctx, func(tx *db.Tx) error {
		return changeOrder(tx, no, func(_ *fleet.Payer, o *OrderRow) error {
			if problem == nil && o.Unopened() {
				o.Status = OrderPending
				o.QRCode = checkout.URL
				o.OpensPage = checkout.Page
				if checkout.Life > 0 {
					o.LinkExpiresAt = min(tx.Now().Add(checkout.Life), o.ExpiresAt)
				}
				o.Watched = true
				tx.DispatchAfterCommit(db.Work{Kind: OrderWork, ID: o.ID})
			}
			if !o.openedWithoutCall() {
				updateGatewayAlert(tx, o.Method, problem)
			}
			return nil
		})
	})
}

func cancelOrder(tx *db.Tx, userID int64, no string) (cancelled OrderRow, err error) {
	if _, err := findOrder(tx, userID, no); err != nil {
		return cancelled, err
	}
	err = changeOrder(tx, no, func(_ *fleet.Payer, o *OrderRow) error {
		switch o.Status {
		case OrderPaid:
			return fault.OrderPaid
		case OrderPending:
			o.Status = OrderCancelled
			wakeOrderWorkflow(tx, o.ID)
		}
		cancelled = *o
		return nil
	})
	return cancelled, err
}

// CancelOrder gives up one of the caller's orders. Its workflow closes it at the gateway.
func (s *Store) CancelOrder(ctx context.Context, by caller.Caller, in OrderTarget) (TopUpOrder, error) {
	return db.Write(ctx, s.db, by, func(tx *db.Tx) (TopUpOrder, error) {
		if _, err := cancelOrder(tx, by.WalletID(), in.No); err != nil {
			return TopUpOrder{}, err
		}
		return findOrder(tx, by.WalletID(), in.No)
	})
}

// OrderRenewal asks for a fresh QR code.
type OrderRenewal struct {
	OrderTarget
	Method PayMethod `json:"pay_method" doc:"By default, that of the old order."`
	ShownTerms
	PayerDevice
}

// RenewOrder cancels an order and records another for the same goods, because neither gateway can extend one.
// Unless the customer has been shown other terms, a package must still have those of the old order.
func (s *Store) RenewOrder(ctx context.Context, by caller.Caller, in OrderRenewal, offered []PayMethod) (db.Ref, error) {
	return db.Write(ctx, s.db, by, func(tx *db.Tx) (db.Ref, error) {
		old, err := cancelOrder(tx, by.WalletID(), in.No)
		if err != nil {
			return db.Ref{}, err
		}
		renewed := NewOrder{Method: cmp.Or(in.Method, old.Method), PackageID: old.PackageID, PayerDevice: in.PayerDevice}
		renewed.ShownAmount = cmp.Or(in.ShownAmount, &old.Amount)
		renewed.ShownBonus = cmp.Or(in.ShownBonus, &old.Bonus)
		if old.PackageID == 0 {
			renewed.Amount = old.Amount
		}
		return addOrder(tx, by, renewed, offered)
	})
}
