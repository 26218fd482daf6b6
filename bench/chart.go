package main

import (
	"errors"
	"image/color"
	"math/bits"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// drawChart plots each library's speed over GMP's, from the Mul table.
func drawChart(path string, results []result) error {
	if len(results) < 2 {
		return errors.New("a chart needs two rows or more")
	}
	plot.DefaultFont = font.Font{Typeface: "Liberation", Variant: "Sans"}
	p := plot.New()
	p.Title.Text = "Multiplication on one core: speed relative to GMP\n" + machine()
	p.X.Label.Text = "64-bit limbs in each operand"
	p.Y.Label.Text = "times GMP's speed"
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.TickerFunc(powersOfFour)
	p.Legend.Top, p.Legend.Left, p.Legend.XOffs = true, true, vg.Points(8)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 230}, color.Gray{Y: 230}
	p.Add(grid)

	for _, series := range []struct {
		name  string
		color color.Color
		speed func(r result) float64
	}{
		{"karat", color.RGBA{R: 200, G: 110, A: 255}, func(r result) float64 { return r.ratios[gmpName] }},
		{gmpName, color.Gray{Y: 90}, func(result) float64 { return 1 }},
		{bigName, color.RGBA{G: 125, B: 190, A: 255}, func(r result) float64 { return r.ratios[gmpName] / r.ratios[bigName] }},
	} {
		points := make(plotter.XYs, len(results))
		for i, r := range results {
			limbs, err := strconv.ParseFloat(r.label, 64)
			if err != nil {
				return err
			}
			points[i] = plotter.XY{X: limbs, Y: series.speed(r)}
		}
		line, dots, err := plotter.NewLinePoints(points)
		if err != nil {
			return err
		}
		line.Color, line.Width = series.color, vg.Points(2)
		dots.Color, dots.Shape, dots.Radius = series.color, draw.CircleGlyph{}, vg.Points(2)
		p.Add(line, dots)
		p.Legend.Add(series.name, line)
	}
	p.Y.Min, p.Y.Max, p.X.Max = 0, 1.08*p.Y.Max, 1.3*p.X.Max
	return p.Save(vg.Points(600), vg.Points(280), path)
}

func powersOfFour(_, limit float64) (ticks []plot.Tick) {
	for n := uint(1); float64(n) <= limit; n *= 4 {
		label := strconv.Itoa(int(n))
		if n > 1<<16 {
			label = "2^" + strconv.Itoa(bits.TrailingZeros(n))
		}
		ticks = append(ticks, plot.Tick{Value: float64(n), Label: label})
	}
	return ticks
}
