package brand

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	_ "image/jpeg" // A logo may be a JPEG.
	"image/png"
	"slices"

	"golang.org/x/image/draw"
	_ "golang.org/x/image/webp" // A logo may be a WebP.

	"cloudpc/internal/userinput"
)

// The limits of an uploaded logo. Sides are in pixels.
const (
	maxLogoBytes = 500_000
	minLogoSide  = 16
	maxLogoSide  = 2048
)

// logoSide is the side of the stored logo. It is sharp on paper, and small enough to go with every letter.
const logoSide = 192

// MakeLogo draws an uploaded picture on an opaque square, as a new PNG. Only pixels survive that, and the result shows
// on a light page and on a dark one. A file that is refused gives a userinput.Problem.
func MakeLogo(file []byte) ([]byte, error) {
	picture, err := decodePicture(file)
	if err != nil {
		return nil, err
	}
	square := image.Rect(0, 0, logoSide, logoSide)
	scaled := image.NewRGBA(square)
	draw.CatmullRom.Scale(scaled, centred(picture.Bounds().Size()), picture, picture.Bounds(), draw.Src, nil)
	backdrop, visible := backdropFor(scaled)
	if !visible {
		return nil, userinput.Refuse("图片是完全透明的", "is wholly transparent")
	}
	logo := image.NewRGBA(square)
	draw.Draw(logo, square, image.NewUniform(backdrop), image.Point{}, draw.Src)
	draw.Draw(logo, square, scaled, image.Point{}, draw.Over)
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, logo); err != nil {
		return nil, fmt.Errorf("encoding the logo: %w", err)
	}
	return encoded.Bytes(), nil
}

func decodePicture(file []byte) (image.Image, error) {
	if len(file) > maxLogoBytes {
		return nil, userinput.Refuse("不能超过 %d kB", "must be at most %d kB", maxLogoBytes/1000)
	}
	// The size is read first, because a small file can unpack to gigabytes.
	header, format, err := image.DecodeConfig(bytes.NewReader(file))
	if err != nil || !slices.Contains([]string{"png", "jpeg", "webp"}, format) {
		return nil, userinput.Refuse("必须是 PNG、JPEG 或 WebP 图片（不支持 SVG）", "must be a PNG, JPEG or WebP picture; SVG is not accepted")
	}
	if min(header.Width, header.Height) < minLogoSide || max(header.Width, header.Height) > maxLogoSide {
		return nil, userinput.Refuse("宽和高都必须在%d到%d像素之间，这张是 %d×%d", "must be %d to %d pixels each way, and this one is %d×%d",
			minLogoSide, maxLogoSide, header.Width, header.Height)
	}
	picture, _, err := image.Decode(bytes.NewReader(file))
	if err != nil {
		return nil, userinput.Refuse("图片已损坏或是动图，无法读取", "cannot be read; it is damaged or animated")
	}
	return picture, nil
}

// centred is where a picture of this size goes in the logo's square.
func centred(size image.Point) image.Rectangle {
	fitted := size.Mul(logoSide).Div(max(size.X, size.Y))
	corner := image.Pt(logoSide, logoSide).Sub(fitted).Div(2)
	return image.Rectangle{Min: corner, Max: corner.Add(fitted)}
}

// backdropFor is white, unless the picture would vanish on that, as a logo that was made for dark pages does.
func backdropFor(picture *image.RGBA) (backdrop color.Color, visible bool) {
	var drawn, showingOnWhite int
	for pixel := range slices.Chunk(picture.Pix, 4) {
		alpha := int(pixel[3])
		if alpha < 32 {
			continue
		}
		drawn++
		darkest := int(min(pixel[0], pixel[1], pixel[2])) // The channels are multiplied by alpha.
		if darkest < alpha*4/5 {
			showingOnWhite++
		}
	}
	if showingOnWhite < drawn/50 {
		return color.Gray{Y: 32}, true
	}
	return color.White, drawn > 0
}
