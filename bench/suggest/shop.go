package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// measureShop learns from clean.csv and checks faulty.csv. faulty.tsv has the lines of each faulty order.
func measureShop() error {
	inShop := func(name string) string { return filepath.Join(*cases, "shop", name) }
	specification, specificationErr := os.ReadFile(inShop("shop.fltl"))
	log, logErr := os.ReadFile(inShop("faulty.csv"))
	faults, faultsErr := os.ReadFile(inShop("faulty.tsv"))
	if err := errors.Join(specificationErr, logErr, faultsErr); err != nil {
		return err
	}
	rules, err := learn(string(specification), inShop("clean.csv"))
	if err != nil {
		return err
	}
	violations, _, err := rules.violations(inShop("faulty.csv"))
	if err != nil {
		return err
	}
	orderAt, flagged := ordersByLine(string(log)), map[string]bool{}
	for _, v := range violations {
		flagged[orderAt[v.Line]] = true
	}
	var missed []string
	rows := strings.Split(strings.TrimSpace(string(faults)), "\n")[1:]
	for _, row := range rows {
		fields := strings.Fields(row)
		line, err := strconv.Atoi(fields[1])
		if err != nil {
			return err
		}
		if !flagged[orderAt[line]] {
			missed = append(missed, fields[0])
		}
		delete(flagged, orderAt[line])
	}
	findings, err := rules.findings()
	fmt.Printf("shop: %d rules catch %d of %d faults, and flag %d sound orders; missed %q; check finds %q\n",
		rules.rules, len(rows)-len(missed), len(rows), len(flagged), missed, findings)
	return err
}

// ordersByLine finds the order of a delivery by its parcel.
func ordersByLine(log string) map[int]string {
	const orderColumn, parcelColumn = 2, 3
	orders, orderOfParcel := map[int]string{}, map[string]string{}
	for i, row := range strings.Split(strings.TrimSpace(log), "\n") {
		cells := strings.Split(row, ",")
		if cells[orderColumn] != "" {
			orderOfParcel[cells[parcelColumn]] = cells[orderColumn]
		}
		orders[i+1] = orderOfParcel[cells[parcelColumn]]
	}
	return orders
}
