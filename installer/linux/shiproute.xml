<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-shiproute">
    <comment>shiproute project</comment>
    <icon name="shiproute"/>
    <glob pattern="*.shiproute"/>
  </mime-type>
</mime-info>
