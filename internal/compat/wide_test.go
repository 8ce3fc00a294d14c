//go:build unix

package compat

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

const wideRows, wideColumns = 20_000, 200

// BenchmarkCheckWideFile checks 20,000 rows of 200 columns with the first
// release and with today's binary in turn, and reports the medians of CPU time:
//
//	go test ./internal/compat -run '^$' -bench CheckWide -benchtime 5x
func BenchmarkCheckWideFile(b *testing.B) {
	first, today := build(b, releasedSource(b, "44c1f7f"), "CGO_ENABLED=0"), build(b, todaysSource, "CGO_ENABLED=0")
	for _, form := range []struct {
		name  string
		write func(b *testing.B, path string)
	}{
		{"mixed.csv", wideCSV(mixedCell, false)},
		// Every cell is a different word, so that nothing learnt from one row helps with the next.
		{"words.csv", wideCSV(wordCell, false)},
		{"trimmed.csv", wideCSV(mixedCell, true)},
		{"mixed.xlsx", wideWorkbook},
	} {
		b.Run(form.name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), form.name)
			form.write(b, path)
			var seconds [2][]float64
			for b.Loop() {
				for i, binary := range []program{first, today} {
					cmd := exec.Command(binary[0], "check", path)
					if output, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(output), " 0 invalid") {
						b.Fatalf("%v:\n%s", err, output)
					}
					seconds[i] = append(seconds[i], (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
				}
			}
			median := func(of []float64) float64 { return slices.Sorted(slices.Values(of))[len(of)/2] }
			b.ReportMetric(median(seconds[0]), "first-cpu-s")
			b.ReportMetric(median(seconds[1]), "today-cpu-s")
			b.ReportMetric(median(seconds[1])/median(seconds[0]), "x-cpu-s")
			b.ReportMetric(0, "ns/op")
		})
	}
}

// mixedCell gives the columns the kinds of value that an HR export has.
func mixedCell(row, column int) string {
	switch column % 6 {
	case 0:
		return fmt.Sprint(30_000 + row*column%70_000)
	case 1:
		return fmt.Sprintf("20%02d-%02d-%02d", 10+row%15, 1+row%12, 1+(row+column)%28)
	case 2:
		return []string{"Sales", "Finance", "Customer Support", "Legal"}[(row+column)%4]
	case 3:
		return []string{"Y", "N"}[row%2]
	case 4:
		return wordCell(row, column)
	}
	return ""
}

func wordCell(row, column int) string {
	word := []byte("Text ")
	for n := row*wideColumns + column; n > 0; n /= 26 {
		word = append(word, byte('a'+n%26))
	}
	return string(word)
}

// wideLine returns the header for row 0, and else a made-up person.
func wideLine(row int, cell func(row, column int) string) []string {
	line := []string{"Work Email", "Employee ID", "First name", "Last name", "Status", "Hire Date"}
	if row > 0 {
		line = []string{fmt.Sprintf("user%d@example.com", row), fmt.Sprint("E", row), fmt.Sprint("Given", row), fmt.Sprint("Surname", row), "Active", "2020-01-06"}
	}
	for column := len(line); column < wideColumns; column++ {
		if row == 0 {
			line = append(line, fmt.Sprint("Custom field ", column))
		} else {
			line = append(line, cell(row, column))
		}
	}
	return line
}

// wideCSV writes a text file. If it is trimmed, most rows leave off some of their last cells.
func wideCSV(cell func(row, column int) string, trimmed bool) func(*testing.B, string) {
	return func(b *testing.B, path string) {
		var file bytes.Buffer
		for row := range wideRows + 1 {
			line := wideLine(row, cell)
			if trimmed {
				line = line[:len(line)-row%7]
			}
			fmt.Fprintln(&file, strings.Join(line, ","))
		}
		check(b, os.WriteFile(path, file.Bytes(), 0o600))
	}
}

func wideWorkbook(b *testing.B, path string) {
	book := excelize.NewFile()
	sheet, err := book.NewStreamWriter("Sheet1")
	check(b, err)
	for row := range wideRows + 1 {
		cells := make([]any, wideColumns)
		for i, text := range wideLine(row, mixedCell) {
			if text != "" {
				cells[i] = text
			}
		}
		check(b, sheet.SetRow(fmt.Sprint("A", row+1), cells))
	}
	check(b, sheet.Flush())
	check(b, book.SaveAs(path))
	check(b, book.Close())
}
