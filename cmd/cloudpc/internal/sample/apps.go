package sample

import (
	"fmt"
	"time"

	"cloudpc/internal/instant"
	"cloudpc/internal/metering"
	"cloudpc/internal/money"
	"cloudpc/store"
	"cloudpc/store/apps"
	"cloudpc/store/nodes"
)

// appHistory is the sample apps, and their use by the first three customers.
type appHistory struct {
	*history
	games        []int64
	model, rooms store.Caller // the backends of the language model and of the meeting rooms
	customers    []*customer
	sites        map[int64][]int64
	node         int64
	requests     int
}

// planApps lays out evenings of games, tokens and meetings, when no sample PC is running.
func (h *history) planApps(today instant.Day, zone *time.Location) {
	a := &appHistory{history: h, sites: map[int64][]int64{}}
	first := today.Add(-days + 2)
	h.at(first.Start(zone).Add(19*time.Hour), a.createApps)
	for day := first; day < today; day = day.Add(1) {
		for i := range 4 {
			offset := time.Duration(h.random.IntN(150*60)) * time.Second
			h.at(day.Start(zone).Add(20*time.Hour+offset), func() { a.use(i) })
		}
	}
}

func (a *appHistory) createApp(name, description string, pricing metering.Pricing, terms apps.AppTerms) store.Caller {
	terms.Description = &description
	app, err := a.store.CreateApp(a.ctx, a.admin, apps.NewApp{Name: name, Pricing: pricing, AppTerms: terms})
	a.keepError(nil, err)
	return store.Caller{Realm: store.ServiceKey, ID: app.ID, IP: "127.0.0.1"}
}

func (a *appHistory) createApps() {
	price := func(yuan string) *money.Amount { return new(money.MustParse(yuan)) }
	game := func(name, description, yuan string) int64 {
		terms := apps.AppTerms{UnitPrice: price(yuan), MinSeats: new(int64(2)), MaxSeats: new(int64(8))}
		return a.createApp(name, description, metering.PerSeat, terms).ID
	}
	a.games = []int64{game("示例·星海漫游", "多人混合现实探险游戏", "2"), game("示例·密室迷踪", "多人混合现实解谜游戏", "3")}
	racing := game("示例·极速飞车", "多人混合现实竞速游戏", "4")
	a.model = a.createApp("示例·写作助手", "按 Token 计费的语言模型", metering.PerToken,
		apps.AppTerms{InputPrice: price("0.004"), OutputPrice: price("0.016"), FreeDaily: price("0.2"), OpenToAll: new(true)})
	a.rooms = a.createApp("示例·同传会议室", "实时翻译的会议室，时长由成员均摊", metering.PerMinute,
		apps.AppTerms{UnitPrice: price("0.1"), NodeReward: price("0.05"), OverdraftMinutes: new(int64(300)), OpenToAll: new(true)})

	node, err := a.store.CreateNode(a.ctx, a.admin, nodes.NewNode{Name: "办公室工作站", UserID: 1, AppID: a.rooms.ID})
	a.keepError(nil, err)
	a.node = node.ID
	for id := int64(1); id <= 3; id++ {
		c := &customer{by: store.Caller{Realm: store.Customer, ID: id}}
		a.customers = append(a.customers, c)
		for _, app := range a.games {
			a.keepError(a.store.Entitle(a.ctx, a.admin, apps.NewEntitlement{Target: store.Target{ID: id}, AppID: app}))
		}
		for _, city := range [][]string{{"北京", "上海"}, {"成都"}, {"广州"}}[id-1] {
			site, err := a.store.CreateSite(a.ctx, c.by, apps.NewSite{Name: city + "门店", Address: city + "市示例路1号"})
			a.keepError(nil, err)
			a.sites[id] = append(a.sites[id], site.ID)
		}
		if id > 1 {
			code, err := a.store.SecurityCode(a.ctx, c.by)
			a.keepError(nil, err)
			binding := nodes.NewBinding{Target: store.Target{ID: a.node}, Code: code.Code}
			a.keepError(a.store.BindCustomer(a.ctx, a.customers[0].by, binding, false))
		}
	}
	a.keepError(a.store.RequestApp(a.ctx, a.customers[1].by, apps.NewAppRequest{AppID: racing, Reason: "顾客常问起竞速类游戏"}))
}

// use records one of an evening's four uses: turns 0 and 1 are games, 2 is a talk with the model, and 3 is a meeting.
func (a *appHistory) use(turn int) {
	if a.err != nil {
		return
	}
	a.requests++
	id := fmt.Sprint("sample-", a.requests)
	c := a.customers[turn%2*a.random.IntN(3)] // Even turns are the demo's own customer's.
	if p, err := a.store.Profile(a.ctx, c.by.ID); err == nil && p.Balance < 100*money.Yuan {
		a.topUp(c, 100*money.Yuan)
	}
	switch turn {
	case 2:
		used := metering.Quantity{InputTokens: 20_000 + a.random.Int64N(200_000), OutputTokens: 5_000 + a.random.Int64N(60_000)}
		in := apps.UsageRequest{RequestID: id, AppID: a.model.ID, UserID: c.by.ID, Quantity: used}
		a.keepError(a.store.ChargeUsage(a.ctx, a.model, in, false))
	case 3:
		minutes := 15 + a.random.Int64N(60)
		sharing := apps.Sharing{RequestID: id, AppID: a.rooms.ID, UserIDs: []int64{1, 2, 3}}
		a.keepError(a.store.SettleMinutes(a.ctx, a.rooms, apps.NewSettlement{Sharing: sharing, Minutes: minutes}))
		a.keepError(a.store.RewardNode(a.ctx, a.rooms, nodes.NodeWork{RequestID: id, NodeID: a.node, Minutes: minutes}))
	default:
		sites := a.sites[c.by.ID]
		in := apps.UsageRequest{RequestID: id, AppID: a.games[a.random.IntN(2)], SiteID: sites[a.random.IntN(len(sites))]}
		in.Seats = 2 + a.random.Int64N(3) + a.random.Int64N(4)
		a.keepError(a.store.ChargeUsage(a.ctx, store.Caller{Realm: store.CustomerKey, ID: c.by.ID, IP: "127.0.0.1"}, in, false))
	}
}
