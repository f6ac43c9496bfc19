package main

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/claims"
)

func readClaims(root string) (*claims.Report, error) {
	file, err := os.Open(filepath.Join(root, "results", "claims.json"))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return claims.ReadReport(file, file.Name())
}

func claimTexts(report *claims.Report) map[string]string {
	var findings strings.Builder
	_ = report.Write(&findings, "markdown") // a known format, into memory
	verdicts := &table.Table{Header: []string{"claim", "statement", "verdict", "evidence"}}
	for _, f := range report.Findings {
		verdicts.Add(f.ID, f.Statement, string(f.Verdict), f.Figure)
	}
	texts := map[string]string{"verdicts": markdown(verdicts), "findings": findings.String()}
	for _, t := range report.Find("7a").Tables {
		texts["crossover"] = markdown(t)
	}
	grids := &table.Table{Header: append([]string{"grid", "cases"}, claims.Methods...)}
	for _, c := range report.Find("7a").Courses {
		if !c.Real {
			continue
		}
		name, _, _ := strings.Cut(strings.TrimPrefix(c.Family, "pglib_opf_"), ".m ")
		row := []string{name, strconv.Itoa(c.Scenarios)}
		for _, method := range claims.Methods {
			row = append(row, c.Estimate(claims.Speedup(method)).String())
		}
		grids.Add(row...)
	}
	texts["claim-grids"] = markdown(grids)
	return texts
}
