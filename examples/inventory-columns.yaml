# Says what the columns of inventory-other.csv hold.
format: 1
units: si
columns:
  id: Réf
  name: Barrage
  height: Hauteur
  storage: {column: Capacité, unit: megalitres}
  surface_area: {column: Plan d'eau, unit: ha}
  hazard: {column: Classe, values: {A: high, B: significant, C: low}}
  dam.altitude: Altitude
  logistics.access: {column: Accès, values: {route: road, héliporté: helicopter}}
