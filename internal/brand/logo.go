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

// The stored sizes are sharp on paper, and small enough to go with every letter.
const (
	logoSide     = 192
	wideHeight   = 128
	maxWideWidth = 6 * wideHeight
	// wideMargin keeps a picture with no background of its own off the edges of the backdrop.
	wideMargin = 16
)

// Logo is an uploaded picture, redrawn as PNG files.
type Logo struct {
	Square []byte `db:"square"`
	Wide   []byte `db:"wide"` // empty unless the picture is at least half again as wide as it is high
}

// Fullest is the form that shows the picture best where there is room.
func (l Logo) Fullest() []byte {
	if len(l.Wide) > 0 {
		return l.Wide
	}
	return l.Square
}

// MakeLogo redraws an uploaded picture on an opaque backdrop. Only pixels survive that, and the result shows on a light
// page and on a dark one. A file that is refused gives a userinput.Problem.
func MakeLogo(file []byte) (Logo, error) {
	picture, err := decodePicture(file)
	if err != nil {
		return Logo{}, err
	}
	square, err := redraw(picture, image.Rect(0, 0, logoSide, logoSide), 0)
	size := picture.Bounds().Size()
	if err != nil || 2*size.X < 3*size.Y {
		return Logo{Square: square}, err
	}
	margin := wideMargin
	if solid, ok := picture.(interface{ Opaque() bool }); ok && solid.Opaque() {
		margin = 0
	}
	width := min(maxWideWidth, size.X*(wideHeight-2*margin)/size.Y+2*margin)
	wide, err := redraw(picture, image.Rect(0, 0, width, wideHeight), margin)
	return Logo{Square: square, Wide: wide}, err
}

func redraw(picture image.Image, canvas image.Rectangle, margin int) ([]byte, error) {
	scaled := image.NewRGBA(canvas)
	draw.CatmullRom.Scale(scaled, centred(picture.Bounds().Size(), canvas.Inset(margin)), picture, picture.Bounds(), draw.Src, nil)
	backdrop, visible := backdropFor(scaled)
	if !visible {
		return nil, userinput.Refuse("图片是完全透明的", "is wholly transparent")
	}
	logo := image.NewRGBA(canvas)
	draw.Draw(logo, canvas, image.NewUniform(backdrop), image.Point{}, draw.Src)
	draw.Draw(logo, canvas, scaled, image.Point{}, draw.Over)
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

// centred is where a picture of this size goes in a frame.
func centred(size image.Point, frame image.Rectangle) image.Rectangle {
	fitted := size.Mul(frame.Dy()).Div(size.Y)
	if fitted.X > frame.Dx() {
		fitted = size.Mul(frame.Dx()).Div(size.X)
	}
	corner := frame.Min.Add(frame.Size().Sub(fitted).Div(2))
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
