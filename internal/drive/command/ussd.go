package command

import (
	"errors"
	"fmt"

	"coresim/internal/kernel/tree"
	"coresim/internal/ran"
	"coresim/internal/ran/mobile"
	"coresim/internal/service/supplementary"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

var (
	screenTextParam = Param{Name: "TEXT", Type: Text, Help: "up to 182 characters, or 80 outside the GSM alphabet"}
	repliesParam    = Param{Name: "REPLY", Type: Text, Optional: true, Repeats: true, Help: "the answer to each question in turn"}
)

var ussdVerbs = []*Verb{
	{
		Name: "ussd", Area: Services, Summary: "dial a code for forwarding, barring or USSD on a phone, or reply to the menu on its screen",
		Args: []Param{
			whoParam, {Name: "STRING", Type: Text, Help: "such as *100#, *101#, **21*NUMBER#, *#21#, ##002# or *33*0000#"}, repliesParam,
		},
		Check: checkUSSD, Run: onPhone(dialUSSD),
	},
	{
		Name: "ussd-cancel", Area: Services, Summary: "leave the menu on a phone's screen", Args: []Param{whoParam},
		Run: onPhone(func(c *Call, p *mobile.Phone) error {
			if !p.LeaveMenu() {
				c.Detailf("%s has no menu open", p.Name())
			}
			return nil
		}),
	},
	{
		Name: "ussd-notify", Area: Services, Summary: "have the HLR put a text on a phone's screen",
		Args: []Param{whoParam, screenTextParam}, Check: checkUSSD, Run: sendUSSD(gsmmap.UnstructuredSSNotify.Operation),
	},
	{
		Name: "ussd-request", Area: Services, Summary: "have the HLR put a question on a phone's screen",
		Args:  []Param{whoParam, screenTextParam, {Name: "REPLY", Type: Text, Optional: true, Help: "without it, the question stays open"}},
		Check: checkUSSD, Run: sendUSSD(gsmmap.UnstructuredSSRequest.Operation),
	},
	{
		Name: "ussd-answer", Area: Services, Summary: "give a phone the replies to questions that are yet to come",
		Args: []Param{whoParam, repliesParam}, Check: checkUSSD,
		Run: onPhone(func(c *Call, p *mobile.Phone) error {
			p.TypeAhead(c.texts("REPLY"))
			return nil
		}),
	},
}

// checkUSSD sees that each text fits a USSD string. Only a reply may be empty.
func checkUSSD(c *Command, _ *Names) error {
	for _, v := range c.values {
		if v.param.Type != Text || v.text == "" && v.param.Name == repliesParam.Name {
			continue
		}
		if _, err := supplementary.USSD(v.text); err != nil {
			return fmt.Errorf("%s: %w", v.param.Name, err)
		}
	}
	return nil
}

func dialUSSD(c *Call, p *mobile.Phone) error {
	err := p.Key(c.Text("STRING"), c.texts("REPLY"))
	c.Value = tree.NewString("", p.Screen())
	// Where the screen can only say that it went wrong, the error says why.
	if _, rejected := errors.AsType[*ran.Rejection](err); err == nil || !rejected && supplementary.Refusal(err) != "" {
		c.Detailf("%s", p.Screen())
	}
	return err
}

func sendUSSD(op *gsmmap.Operation) func(*Call) error {
	return onSubscriber(func(c *Call, who topology.Subscriber) error {
		arg, _ := supplementary.USSD(c.Text("TEXT")) // checked by checkUSSD
		p := c.Net.Air.Phone(who)
		if c.Has("REPLY") && !p.Asks() {
			p.TypeAhead(c.texts("REPLY"))
			defer p.TypeAhead(nil)
		}
		reply, err := c.Net.SendUSSD(who, op, arg)
		switch {
		case err != nil:
		case reply != "":
			c.Value = tree.NewString("", reply)
			c.Detailf("%s replies: %s", who.Name(), reply)
		case p.Asks():
			c.Detailf(`the question is on the screen; answer it with "ussd %s REPLY"`, who.Name())
		}
		return err
	})
}
