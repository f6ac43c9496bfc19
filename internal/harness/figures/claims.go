package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"netsynth/internal/harness/claims"
)

func addClaims(root string, texts map[string]string) error {
	var report claims.Report
	data, err := os.ReadFile(filepath.Join(root, "results", "claims.json"))
	if err := errors.Join(err, json.Unmarshal(data, &report)); err != nil {
		return err
	}
	var findings strings.Builder
	err = report.Write(&findings, "markdown")
	texts["verdicts"], texts["findings"] = markdown(report.Summary()), findings.String()
	for _, f := range report.Findings {
		if f.ID == "6a" || f.ID == "7a" || f.ID == "7b" {
			texts["answer"] += fmt.Sprintf("- %s: **%s**. %s\n", f.Statement, f.Verdict, f.Figure)
		}
	}
	return err
}
