"""A QR code as SVG. It is black on white in every theme, because some cameras read nothing else."""

from html import escape


def qr_code(text: str, label: str) -> str | None:
    """None if the text is too long for a QR code."""
    import segno

    try:
        code = segno.make_qr(text, error="L")
    except segno.DataOverflowError:
        return None
    side = code.symbol_size()[0]
    picture: str = code.svg_inline(light="#fff", omitsize=True, svgclass="sms-qr", lineclass=None)
    about = f'role="img" aria-label="{escape(label)}" style="--sms-squares:{side}"'
    return picture.replace("<svg ", f"<svg {about} ", 1)
