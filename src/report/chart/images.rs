//! A chart as SVG, PDF and PNG. The font is built in, and the SVG holds its text as outlines, so
//! none of the three needs a font of the system's.

use std::sync::{Arc, LazyLock};

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, fontdb};

use super::Chart;
use super::draw::draw;
use super::pen::{FONT, WIDTH, ZOOM};
use crate::base::{Error, Result, catch_panic};

const INCHES_WIDE: f32 = 3.5;
const PNG_DOTS_PER_INCH: f32 = 300.0;

pub struct Images {
    pub svg: String,
    pub pdf: Vec<u8>,
    pub png: Vec<u8>,
}

pub fn render(chart: &Chart) -> Result<Images> {
    static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
        let mut fonts = fontdb::Database::new();
        fonts.load_font_data(dejavu::sans::regular().to_vec());
        Arc::new(fonts)
    });
    let failed = |error: &dyn std::fmt::Display| {
        Error::failure(format!("cannot draw the figure `{}`: {error}", chart.title))
    };
    catch_panic(|| {
        let (drawn, height) = draw(chart).map_err(|error| failed(&error))?;
        let options = usvg::Options {
            font_family: FONT.into(),
            fontdb: Arc::clone(&FONTS),
            ..Default::default()
        };
        let tree = usvg::Tree::from_str(&drawn, &options).map_err(|error| failed(&error))?;
        let (canvas_width, canvas_height) = (WIDTH * ZOOM, height * ZOOM);

        let dpi = canvas_width as f32 / INCHES_WIDE;
        let pdf = svg2pdf::to_pdf(&tree, Default::default(), svg2pdf::PageOptions { dpi })
            .map_err(|error| failed(&error))?;

        let scale = PNG_DOTS_PER_INCH / dpi;
        let [png_width, png_height] =
            [canvas_width, canvas_height].map(|pixels| (pixels as f32 * scale) as u32);
        let mut pixmap =
            Pixmap::new(png_width, png_height).ok_or_else(|| failed(&"it is too large"))?;
        resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixmap.as_mut());
        let png = encode_png(&pixmap).map_err(|error| failed(&error))?;

        let outlines = tree.to_string(&usvg::WriteOptions {
            coordinates_precision: 1,
            transforms_precision: 3,
            indent: usvg::Indent::None,
            ..Default::default()
        });
        let sized = format!(
            r#"width="{WIDTH}" height="{height}" viewBox="0 0 {canvas_width} {canvas_height}""#
        );
        let svg = outlines.replacen(
            &format!(r#"width="{canvas_width}" height="{canvas_height}""#),
            &sized,
            1,
        );
        Ok(Images { svg, pdf, png })
    })
}

/// Unlike the pixmap's own encoder, this records the resolution, so that the image is placed at
/// its true width, and compresses well.
fn encode_png(pixmap: &Pixmap) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixmap.width(), pixmap.height());
    let per_metre = (PNG_DOTS_PER_INCH / 0.0254).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Default);
    encoder.set_filter(png::FilterType::NoFilter);
    let opaque: Vec<u8> = pixmap
        .pixels()
        .iter()
        .flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue()])
        .collect();
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&opaque)?;
    writer.finish()?;
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::super::{Look, Panel, Scale, Series, Style};
    use super::*;

    #[test]
    fn degenerate_data_and_hostile_labels_are_drawn() {
        let cases: [&[(f64, f64)]; 4] =
            [&[], &[(5.0, 1.0)], &[(5.0, 1.0), (5.0, 1.0)], &[(0.0, f64::NAN), (-1.0, 0.0)]];
        for marks in cases {
            let styles = [Style::Marked, Style::Curve, Style::Scatter, Style::Guide];
            let series = || {
                styles
                    .map(|style| {
                        Series::new(
                            "</text><script>&\u{1}",
                            Look::new(0, 1),
                            style,
                            marks.iter().copied(),
                        )
                    })
                    .into()
            };
            let panels = [Scale::Auto, Scale::Log]
                .map(|scale| Panel::new(("x", scale.clone()), ("y", scale), series()));
            let images = render(&Chart { title: "<&\"".into(), panels: panels.into() }).unwrap();
            assert!(
                images.svg.contains("viewBox")
                    && !images.svg.contains("<text")
                    && !images.svg.contains("<script")
            );
            assert!(images.pdf.starts_with(b"%PDF") && images.png.starts_with(b"\x89PNG"));
        }
    }
}
