export { Button } from "./Button";
export { Canvas, type Draw } from "./Canvas";
export { download } from "./download";
export { EyeDiagram } from "./EyeDiagram";
export { errorText } from "./errorText";
export { Checkbox, Field, type Option, Segmented, SelectField, Slider, TextField } from "./fields";
export { Icon, type IconName } from "./Icon";
export { Badge, Disclosure, Lcd, Panel, ViewHeader } from "./layout";
export { Notice, type Tone } from "./Notice";
