package lifecycle

import (
	"strings"

	"cloudpc/internal/i18n"
	"cloudpc/internal/money"
)

// A PC's Price is that of its next session. A session that has begun keeps its own.

// CurrentPrice is what a minute costs now: the open session's price, or with none the next one's.
func (s *State) CurrentPrice() money.Amount {
	if s.Session.IsOpen() {
		return s.Session.Price
	}
	return s.PC.Price
}

var (
	priceLoweredNotice = Message{
		Kind:    "price_lowered",
		Title:   i18n.T("您的云电脑降价了", "Your cloud PC costs less"),
		Content: i18n.T("从下次开机起，每分钟的价格由%s元降为%s元。", "From its next start, a minute costs ¥%[2]s instead of ¥%[1]s."),
	}
	priceLoweredWhileRunningNotice = Message{
		Kind:  priceLoweredNotice.Kind,
		Title: priceLoweredNotice.Title,
		Content: i18n.T("本次运行仍按每分钟%s元计费。关机后再开机，即按每分钟%s元计费；重启不算。",
			"This session stays at ¥%s a minute. Once you stop the PC and start it again, a minute costs ¥%s. A reboot is not enough."),
	}
	oldPlanPriceLoweredNotice = Message{
		Kind:  priceLoweredNotice.Kind,
		Title: i18n.T("原配置降价了", "The plan that you are leaving costs less"),
		Content: i18n.T("更换配置完成后，仍按每分钟%s元计费。如果未能更换，原配置按每分钟%s元计费。",
			"Once the change of plan is done, a minute still costs ¥%s. If it fails, a minute on the old plan costs ¥%s."),
	}
	newPlanPriceLoweredNotice = Message{
		Kind:    priceLoweredNotice.Kind,
		Title:   i18n.T("新配置降价了", "The plan that you are changing to costs less"),
		Content: i18n.T("更换配置完成后，每分钟的价格由%s元降为%s元。", "Once the change of plan is done, a minute costs ¥%[2]s instead of ¥%[1]s."),
	}
)

// PriceLowered is a lower price for some hardware. It changes nothing for a PC that costs no more already, or that
// neither has this hardware nor is changing to it.
type PriceLowered struct {
	Hardware Hardware
	Price    money.Amount
}

func (e PriceLowered) apply(c *change) error {
	pc := &c.pc
	switch {
	case pc.Goal == Deleted:
	case pc.Task == ChangePlan && e.Hardware.isSameAs(pc.newHardware()) && e.Price < pc.NewPrice:
		c.notify(newPlanPriceLoweredNotice, pc.NewPrice, e.Price)
		pc.NewPrice = e.Price
	case e.Hardware.isSameAs(pc.Hardware) && e.Price < pc.Price:
		c.notifyOfLowerPrice(e.Price)
		pc.Price = e.Price
	}
	return nil
}

func (c *change) notifyOfLowerPrice(price money.Amount) {
	switch {
	case c.session.IsOpen():
		c.notify(priceLoweredWhileRunningNotice, c.session.Price, price)
	case c.pc.Task == ChangePlan:
		c.notify(oldPlanPriceLoweredNotice, c.pc.NewPrice, price)
	default:
		c.notify(priceLoweredNotice, c.pc.Price, price)
	}
}

func (h Hardware) isSameAs(other Hardware) bool {
	return strings.EqualFold(h.GPUType, other.GPUType) && h.hasProcessorsOf(other) && h.StorageGB == other.StorageGB
}
