<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ccq-project">
    <comment>CCQ Desktop project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="ccq-desktop"/>
    <glob pattern="*.ccq"/>
  </mime-type>
</mime-info>
