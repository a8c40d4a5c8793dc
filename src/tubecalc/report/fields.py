"""The empty signature fields over the cover's sign-off table. Each is named for its role."""

from typing import Any

import pydyf

from tubecalc.errors import Refusal
from tubecalc.record.matter import ROLES
from tubecalc.report.overlay import POINTS_PER_PIXEL, added


def add_signature_fields(document: Any, pdf: Any) -> None:
    fields = pydyf.Array()
    for role in ROLES:
        found = [(number, page) for number, page in enumerate(document.pages) if f"sign-{role}" in page.anchors]
        if not found:
            raise Refusal(f'The templates leave no place to sign. The cover needs an element with id="sign-{role}".')
        number, layout = found[0]
        page = pdf.objects[pdf.pages["Kids"][3 * number]]
        left, top, right, bottom = layout.anchors[f"sign-{role}"]
        # Whole points: other signing tools write the box again, and any change to it voids the earlier signatures.
        corners = (left, layout.height - bottom, right, layout.height - top)
        box = [round(each * POINTS_PER_PIXEL) + inset for each, inset in zip(corners, (2, 2, -2, -2), strict=True)]
        area = pydyf.Array([0, 0, box[2] - box[0], box[3] - box[1]])
        blank = pydyf.Stream([b""], {"Type": "/XObject", "Subtype": "/Form", "BBox": area})
        field = pydyf.Dictionary(
            {
                **{"Type": "/Annot", "Subtype": "/Widget", "FT": "/Sig", "F": 4},
                "T": pydyf.String(role),
                "Rect": pydyf.Array(box),
                "P": page.reference,
                "AP": pydyf.Dictionary({"N": added(pdf, blank)}),
            }
        )
        if role == ROLES[-1]:
            field["Lock"] = added(pdf, pydyf.Dictionary({"Type": "/SigFieldLock", "Action": "/All", "P": 1}))
        fields.append(added(pdf, field))
        page.setdefault("Annots", pydyf.Array()).append(field.reference)
    pdf.catalog["AcroForm"] = added(pdf, pydyf.Dictionary({"Fields": fields, "SigFlags": 1}))
    # Indirect, so that a tool which rewrites the catalogue as it signs leaves it as it was.
    pdf.catalog["OutputIntents"] = added(pdf, pdf.catalog["OutputIntents"])
