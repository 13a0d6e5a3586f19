"""The kinds of table: the keys of their columns, and the names that those go by."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import product

from ...declarations.parameter import Parameter
from ...formats.tables import WRITTEN
from ...scenario.parameters import LIFESPANS, MARKS, PARAMETERS, POSITION_KEYS, in_scope
from ...text import msg
from ..request import Role

# Each key's other names, from the most to the least certain. A name that could mean something
# else, such as "population", "weight" or "capacity", has no place here.
_OF_A_PLACE = {
    "position": "wkt geometry geom the_geom wkt_geom wkb_geometry geo geopoint gps coordinates "
    "coordinate coords coordonnees coordenadas localisation posicion ubicacion",
}
_PLACES = "patch site orchard village farm plot field parcel verger parcelle lieu huerto huerta "
_PLACES += "finca parcela predio sitio lote"
_A_TRAP_AND_DAY = (
    ("catch catches captures flies males mosquitoes", "per", "trap", "day per_day and_day"),
    (
        "capture captures prises mouches males moustiques",
        "par",
        "piege",
        "jour par_jour et_par_jour",
    ),
    ("captura capturas moscas machos mosquitos", "por", "trampa", "dia por_dia y_dia al_dia"),
)
_PATCH_NAMES = _OF_A_PLACE | {
    "id": "patch_id site_id node_id name patch_name site_name patch site node label nom nombre "
    "nome identifiant identificador code codigo village orchard location locality farm plot "
    "verger parcelle huerto huerta finca parcela predio sitio lote localite localidad "
    + " ".join(
        f"{place}_{word} {word}_{place} {word}_du_{place} {word}_de_la_{place} {word}_del_{place}"
        for word in ("id", "name", "nom", "nombre", "code", "codigo")
        for place in (*_PLACES.split(), "loc", "place", "location")
    )
    + " station estacion trap_id trap_name trap_code trap_no trap_number"
    + " fid objectid no num number numero",
    "forbidden": "forbid prohibited refused refuses refusal no_release interdit interdite refus "
    "lacher_interdit lachers_interdits prohibido prohibida rechazo liberacion_prohibida",
    "allowed": "consent consents consented agrees agreed permission release_allowed "
    "releases_allowed owner_consent grower_consent consent_given accord accord_du_proprietaire "
    "consentement autorise consentimiento permiso autorizado "
    + " ".join(
        f"{who}_{says}"
        for who in ("owner", "grower", "farmer", "landowner")
        for says in ("consents", "consented", "agrees", "agreed", "accepts", "permission")
    ),
    "trapped": "trap traps trapping piege pieges piegeage piegee trampa trampas trampeo "
    "con_trampas",
    "area": "aire contenance",
    "density": "densite densidad males_par_ha males_par_hectare males_sauvages_par_hectare "
    "machos_por_ha machos_por_hectarea machos_ha machos_silvestres_por_hectarea",
    "carrying_capacity": "capacite_de_charge capacite_d_accueil capacidad_de_carga",
    "trap_catch": "mtd catch_ftd catches_ftd captura_mtd capturas_mtd "
    + " ".join(
        f"{insects}_{by}_{trap}{daily}"
        for caught, per, trap, and_day in _A_TRAP_AND_DAY
        for insects, by in product(caught.split(), (per, ""))
        for daily in ("", *and_day.split())
    ),
    "price": "prix precio",
}
_LINK_NAMES = {
    "from": "source origin from_id source_id from_patch from_site src start de origine depart "
    "desde origen from_node input_id in_fid id1",
    "to": "target destination to_id target_id to_patch to_site dest dst end vers cible arrivee "
    "hacia hasta destino to_node near_fid id2",
    "two_way": "both_ways both bidirectional undirected symmetric double_sens deux_sens "
    "doble_sentido ambos_sentidos bidireccional",
    "rate": "tasa taux_de_dispersion tasa_de_dispersion",
    "distance": "near_dist",
}


def _dated(events: str) -> str:
    forms = "{0}_date date_{0} date_of_{0} date_de_{0} date_du_{0} fecha_{0} fecha_de_{0}"
    return " ".join(map(forms.format, events.split()))


_CATCH_NAMES = _OF_A_PLACE | {
    "trap": "trap_id trap_name trap_code trap_no trap_number nom_du_piege code_piege id_piege "
    "nombre_de_la_trampa codigo_trampa id_trampa piege trampa station id name nom nombre",
    "date": _dated(
        "collection collected collect recapture capture catch sampling check checked end stop "
        "retrieved releve collecte fin colecta recoleccion captura recaptura revision muestreo"
    )
    + " fecha collected checked",
    "day": "days_since_release end_day day_end to_day collection_day jour_de_releve jour_fin "
    "jours_apres_lacher jours_apres_le_lacher dia_final dias_despues_de_la_liberacion",
    "release_date": _dated("release released lacher liberacion suelta") + " released released_on",
    "start_date": _dated("set start setup placed deployed pose debut instalacion colocacion inicio")
    + " set",
    "release": "release_id release_no release_number release_event lacher no_lacher numero_lacher "
    "no_du_lacher liberacion suelta cohort cohorte batch replicate repetition colour color couleur "
    "trial experiment essai ensayo",
}
_OF_A_CATCH = (
    replace(
        PARAMETERS["day"],
        key="start_day",
        label=msg("Day on which the trap was set"),
        columns="day_set set_day day_start from_day day_from start from jour_de_pose jour_debut "
        "jour_de_debut debut dia_de_inicio dia_inicio dia_inicial inicio desde",
    ),
    replace(
        PARAMETERS["day"],
        key="days_out",
        label=msg("Days that the trap was out"),
        low=0.01,
        columns="trap_days days_exposed exposure exposure_days duration interval effort nights "
        "days_in_field duree exposition jours_d_exposition duracion exposicion dias_de_exposicion",
    ),
)

PLACE_KEYS = (*POSITION_KEYS, "position", "zone")
PATCH_KEYS = (
    "id",
    *POSITION_KEYS,
    *MARKS,
    *(p.key for p in in_scope("patch")),
    *LIFESPANS,
    "allowed",
    "owner",
    "protected",
    "position",
    "zone",
)
LINK_KEYS = ("from", "to", *(p.key for p in in_scope("link")), "two_way", "distance")
CATCH_KEYS = ("trap", "date", *PLACE_KEYS, *(p.key for p in (*in_scope("catch"), *_OF_A_CATCH)))
CATCH_KEYS += ("start_date", "release_date", "release")
_LABELS = {
    "position": msg("Position in one cell"),
    "zone": msg("UTM zone or EPSG code"),
    "id": msg("Name"),
    "forbidden": msg("Forbidden"),
    "trapped": msg("Trapped"),
    "allowed": msg("Consent: yes allows releases"),
    "owner": msg("Owner"),
    "protected": msg("Must be cleared"),
    "from": msg("From"),
    "to": msg("To"),
    "trap": msg("Trap"),
    "date": msg("Date"),
    "start_date": msg("Date on which the trap was set"),
    "release_date": msg("Date of the release"),
    "release": msg("Which release"),
    "two_way": msg("Both ways"),
    "patch": msg("Patch"),
    "month": msg("Month"),
    "year": msg("Year"),
    WRITTEN: msg("Place, as first written"),
}


@dataclass(frozen=True, eq=False)
class Kind:
    """`names` are the keys' other names. `measures` check the keys that hold numbers.

    `counts` are the keys that a column headed by a date may hold, the first unless it names one.
    """

    role: Role
    keys: tuple[str, ...]
    names: Mapping[str, str]
    measures: Mapping[str, Parameter] = field(default_factory=lambda: PARAMETERS)
    counts: tuple[str, ...] = ()

    def label(self, key: str) -> str:
        """As the page's list of columns has it."""
        return self.measures[key].label if key in self.measures else _LABELS[key]

    @property
    def labels(self) -> dict[str, str]:
        return {key: self.label(key) for key in self.keys}


# A trap may have caught none, though no patch is taken to be empty.
_CAUGHT = {"trap_catch": replace(PARAMETERS["trap_catch"], low=0)}
PATCHES = Kind("patches", PATCH_KEYS, _PATCH_NAMES, PARAMETERS | _CAUGHT)
LINKS = Kind("links", LINK_KEYS, _LINK_NAMES)
MATRIX = Kind("matrix", (), {})
_TIMED = PARAMETERS | {p.key: p for p in _OF_A_CATCH}
RECAPTURES = Kind("catches", CATCH_KEYS, _CATCH_NAMES, _TIMED, ("marked", "wild"))
